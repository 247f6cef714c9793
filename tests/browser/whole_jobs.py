"""Three jobs from receipt to shipping, in one new laboratory. Their readings are simulated."""

import datetime
import itertools

from playwright.sync_api import expect

from .approving import PASSWORD

_CERTIFIED = {"number": "SAMPLE", "k": "2"}
_WEIGHT = {"correction": "0.02 mg", "mass_basis": "onventional", "density": "7.95 g/cm3"}
_STEEL = {"reference_temperature": "60 °F", "expansion": "0.0000265 /°F"}


def _weight(grams):
    stated = {"code": f"W-{grams}", "nominal": f"{grams} g", "expanded_uncertainty": "0.1 mg"}
    return stated | _WEIGHT


def _instrument(code, correction, expanded):
    return {"code": code, "correction": correction, "expanded_uncertainty": expanded}


def _prover(gallons, expanded):
    size = {"code": f"VS-{gallons}", "nominal": f"{gallons} gal", "volume": f"{gallons}.0000 gal"}
    return size | {"expanded_uncertainty": expanded} | _STEEL


FIRST_EQUIPMENT = {
    "balance0": {"code": "B-1", "expanded_uncertainty": "2 mg", "resolution": "1 mg"},
    "weight0": _weight(200),
    "thermometer0": _instrument("T-1", "0.00 °C", "0.02 °C"),
    "barometer0": _instrument("P-1", "0.0 hPa", "0.3 hPa"),
    "hygrometer0": _instrument("H-1", "0 %", "2 %"),
}
LATER_EQUIPMENT = {
    **{f"weight{row}": _weight(grams) for row, grams in enumerate((100, 500))},
    "prover0": _prover(5, "0.0003 gal"),
    "prover1": _prover(100, "0.006 gal"),
}
ROOM = {"temperature": "21.2 °C", "pressure": "1002 hPa", "humidity": "46 %"}
# ISO 4787's Z for borosilicate at 21 °C and 1000 hPa.
MILLILITRES_IN_A_GRAM = 1.00304
WEIGHT_FOR = {"25 mL": 100, "100 mL": 200, "250 mL": 500, "500 mL": 500}


def add_equipment(worker, rows):
    today = datetime.date.today()
    dates = {"date": today - datetime.timedelta(30), "due": today + datetime.timedelta(300)}
    worker.fill({"issuer": "Sample Reference Laboratory"} | {k: str(v) for k, v in dates.items()})
    for row, values in rows.items():
        worker.fill({f"{row}-{name}": text for name, text in (_CERTIFIED | values).items()})
    worker.press("Save the equipment")
    expect(worker.page.locator(".notice").first).to_contain_text("Added standards")


def receive(worker, customer, rows):
    page = worker.page
    worker.follow("Open a job")
    page.get_by_text("A new customer").click()
    worker.fill({"new-name": f"{customer} (sample)", "new-email": "office@customer.example"})
    for index, row in enumerate(rows):
        if "kind" not in row:
            page.locator("#grid tbody tr").first.get_by_label("Add a row like this one").click()
        line = page.locator("#grid tbody tr").nth(-2 if "kind" not in row else -1)
        line = page.locator("#grid tbody tr").nth(line.evaluate("row => row.sectionRowIndex"))
        for column, text in row.items():
            control = line.locator(f"[data-column={column}] :is(input, select)")
            worker.enter(control, text, f"{column} of line {index}")
            control.dispatch_event("change")
        page.locator("[name=condition]").focus()
    worker.fill({"condition": "Clean and undamaged"})
    worker.press("Open the job")
    expect(page.get_by_role("heading", name="Items")).to_be_visible()


def confirm_set_ups(worker):
    waiting = worker.page.locator("form:has(> .status:text('Not confirmed')) > a")
    while waiting.count():
        with worker.page.expect_event("load"):
            waiting.first.click()
        worker.press("I have checked them: confirm")
    classes = worker.page.locator(".notice", has_text="wait for your confirmation").locator("a")
    while classes.count():
        with worker.page.expect_event("load"):
            classes.first.click()
        worker.press("I have checked the ticked sizes: confirm")


def of_the_room(name):
    reading = name.startswith("air.") and ROOM.get(name.rpartition(".")[2])
    return (reading, name) if reading else None


def glassware_answers(size_of):
    """What a technician would enter on a SOP 14 sheet. `size_of` an item is its nominal volume."""

    def answer(name, item):
        size = size_of(item)
        if name == "_pick.weights.0.weight":
            return f"W-{WEIGHT_FOR[size]}", f"weight for {size}"
        if name.endswith("_thermometer"):
            return "T-1", name
        if name == "delivery_time":
            return "25 s", f"{name} of {item}"
        if not name.startswith("runs."):
            return of_the_room(name)
        _, run, cell = name.split(".")
        water = float(size.split()[0]) / MILLILITRES_IN_A_GRAM + 0.004 * int(run)
        readings = {
            "zero": "0.000",
            "standard": f"{WEIGHT_FOR[size]:.3f}",
            "empty": "61.250",
            "filled": f"{61.25 + water:.3f}",
            "water_temperature": "21.0",
            "water_temperature_after": "21.0",
        }
        return (readings[cell], f"{name} of {item}") if cell in readings else None

    return answer


def approve_and_ship(worker, reports):
    page = worker.page
    worker.follow("Submit the finished")
    warnings = page.locator("section:has(textarea) .findings li").all_inner_texts()
    assert not warnings, warnings
    worker.press("Submit for approval")
    worker.follow("Review the job")
    page.locator("#all").check()
    worker.enter(page.get_by_label("Your password"), PASSWORD, "password to approve")
    page.locator("#approve").click()
    expect(page.locator("#progress")).to_contain_text(f"Issued {reports} report", timeout=600_000)
    worker.follow("Back to the job")
    printed = worker.download("One file to print")
    worker.download("Labels")
    worker.press("Ship")
    return printed


def to_the_first_sheet(worker, setup_link):
    page = worker.page
    page.goto(setup_link)
    worker.fill({"laboratory-name": "Sample Laboratory", "laboratory-address": "1 Example Road"})
    worker.fill({"name": "Sample Metrologist", "username": "sample", "email": "s@sample.example"})
    worker.fill({"password1": PASSWORD, "password2": PASSWORD})
    page.get_by_label("one person").check()
    with page.expect_event("load"):
        page.keyboard.press("Enter")
    worker.follow("equipment")
    add_equipment(worker, FIRST_EQUIPMENT)
    flask = {"kind": "Flask", "nominal": "100 mL", "serial": "F-1", "material": "Borosilicate"}
    receive(worker, "Example Dairy", [flask])
    worker.press("Start the work")


def first_certificate(worker, setup_link):
    page = worker.page
    to_the_first_sheet(worker, setup_link)
    worker.walk(glassware_answers(lambda item: "100 mL"))
    expect(page.locator("#save-state")).to_contain_text("Saved at")
    worker.follow("Flask to contain")
    worker.press("I have checked them: confirm")
    worker.follow("Submit…")
    expect(page.locator("textarea[name^=reason-]")).to_have_count(0)
    worker.press("Submit for approval")
    worker.follow("Review")
    worker.enter(page.get_by_label("Your password"), PASSWORD, "password to approve")
    worker.press("Approve and issue")
    return worker.download("PDF")


def glassware(worker, each=6):
    marked = {"maker": "Sample Works", "material": "Borosilicate", "accuracy_class": "ISO 1042 A"}
    lines = [
        {"kind": "Flask", "nominal": "100 mL", "serial": f"100-1..100-{each}"} | marked,
        {"nominal": "250 mL", "serial": f"250-1..250-{each}"},
        {"nominal": "500 mL", "serial": f"500-1..500-{each}"},
        {"kind": "Pipet", "nominal": "25 mL", "serial": f"25-1..25-{each}", "material": "Soda"},
    ]
    receive(worker, "Example Pharmacy", lines)
    worker.press(f"Start all {4 * each}")
    confirm_set_ups(worker)

    def size_of(item):
        return next((size for size in WEIGHT_FOR if item and _is_of_size(item, size)), None)

    worker.walk(glassware_answers(size_of))
    worker.wait_for_rows(4 * each)
    return approve_and_ship(worker, 4 * each)


def _is_of_size(item, size):
    """`item` is a serial number, or the heading of a table."""
    return item.startswith(f"{size.split()[0]}-") or item.endswith(f" {size}")


def measures_and_a_prover(worker, measures=6):
    page = worker.page
    marked = {"maker": "Sample Works", "material": "Stainless", "tolerance": "0.05 %"}
    marked |= {"division": "1 in³", "scale_marking": "ivisions"}
    lines = [
        {"kind": "Test measure", "nominal": "5 gal", "serial": f"M-1..M-{measures}"} | marked,
        {"kind": "Prover", "nominal": "100 gal", "serial": "P-1"}
        | {"material": "Stainless", "tolerance": "0.02 %", "division": "5 in³"}
        | {"scale_marking": "ivisions"},
    ]
    receive(worker, "Example Fuels", lines)
    worker.press(f"Start all {measures + 1}")
    confirm_set_ups(worker)
    test = itertools.count()

    def answers(prover_reads):
        number = next(test)

        def answer(name, item):
            is_prover = bool(item) and (item == "P-1" or "100 gal" in item)
            if name == "_pick.standards.0.prover":
                return ("VS-100" if is_prover else "VS-5"), f"standard for {item}"
            if name.endswith("_thermometer"):
                return "T-1", name
            if name == "emptying_time":
                return "180 s", f"{name} of {item}, timed in test {number}"
            if not name.startswith("runs.") or name.endswith("fills.0.scale_reading"):
                return of_the_room(name)
            reading = (prover_reads if is_prover else 0.1) + 0.1 * int(name.split(".")[1])
            text = f"{reading:.1f}" if name.endswith("scale_reading") else "20.9 °C"
            return text, f"{name} of {item}, test {number}"

        return answer

    worker.walk(answers(prover_reads=-1.6))
    worker.wait_for_rows(measures + 1)
    worker.follow("Adjust and retest")
    worker.fill({"found": "SAMPLE-1", "left": "SAMPLE-2"})
    worker.press("Start the sheet as left")
    worker.walk(answers(prover_reads=0))
    worker.wait_for_rows(measures + 2)
    expect(page.locator("tr[data-sheet]", has_text="Fail")).to_have_count(1)
    return approve_and_ship(worker, measures + 1)
