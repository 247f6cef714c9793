import html
import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from apps.records.examples import load_example

from .stored_reports import part, store, withdrawn

ALPHA = 47.7e-6


def sheet_of(name):
    return load_example(f"provers/{name}")["sheet"]


def expected(name, path):
    return next(e["is"] for e in load_example(f"provers/{name}")["expect"] if e.get("at") == path)


@pytest.fixture
def prover(lab):
    return lab.add_item("prover", "P-1", nominal="21 gal")


@pytest.fixture
def ask(lab, prover, client_of):
    """Gives the page's text, with the answer's figure in each unit under `volumes`."""
    client = client_of(lab.customer_login)

    class Page(str):
        volumes: dict

    def calculate(**typed):
        usual = {"reading": "0", "reading_unit": "divisions", "liquid": "water", "basis": "deliver"}
        usual |= {"temperature": "60", "temperature_unit": "°F"}
        response = client.get(reverse("prover-calculator", args=[prover.pk]), usual | typed)
        assert response.status_code == 200
        page = Page(" ".join(html.unescape(strip_tags(response.text)).split()))
        figures = re.findall(r'class="(?:volume|also)">([\d.]+) ([^<]+)<', response.text)
        page.volumes = {unit: float(number) for number, unit in figures}
        return page

    return calculate


def test_the_sources_42_gal_prover_holds_9700_33_cubic_inches_at_zero(lab, prover, ask):
    """The source prints no readings, so its nominal volume and intercept are put in."""
    weighed = part(sheet_of("direct-weighing"))
    instrument = weighed["sheet"]["instrument"] | {"nominal_volume": "42 gal"}
    weighed["sheet"] = weighed["sheet"] | {"instrument": instrument}
    results = weighed["outcome"]["results"]
    results["neck_intercept"] |= {"value": -1.67, "unit": "in³"}
    del results["contained"]
    store(lab, prover, weighed)
    assert ask().volumes == {"gal": 41.9928, "in³": 9700.33, "L": 158.960}


def test_a_weighed_prover_with_a_neck_fit(lab, prover, ask):
    contained, delivered, corrected, a0, a1 = (
        expected("direct-weighing", f"results.{key}.value")
        for key in (
            "contained",
            "delivered",
            "delivered_viscosity_corrected",
            "neck_intercept",
            "neck_slope",
        )
    )
    store(lab, prover, part(sheet_of("direct-weighing")))
    at_zero = 21 * 231 + a0
    assert ask().volumes["in³"] == pytest.approx(at_zero + (corrected - delivered) * 231, abs=0.006)

    # The calibration's water was at 21.941 °C on average, so it needs no viscosity correction.
    warm = {"temperature": "21.941", "temperature_unit": "°C"}
    shell = 1 + ALPHA * (21.941 - 15.5556)
    below = ask(reading="−30", **warm)
    assert below.volumes["in³"] == pytest.approx((at_zero - 12 * (1 + a1)) * shell, abs=0.006)
    assert ask(reading="-12", reading_unit="in³", **warm).volumes == below.volumes
    assert "Not corrected" not in below

    held = ask(reading="30", basis="contain", **warm).volumes["in³"]
    assert held == pytest.approx((contained * 231 + 12 * (1 + a1)) * shell, abs=0.006)

    # Equation 16 gives 0.96130 mm²/s for that water: nine times as much triples the film.
    thick = ask(liquid="other", viscosity="8.6517", **warm).volumes["in³"]
    film = (contained - delivered) * 231
    assert thick == pytest.approx((at_zero - 2 * film) * shell, abs=0.006)
    assert "enter the liquid's viscosity" in ask(liquid="other")
    assert "calibrated from −40 to +40 divisions" in ask(reading="41")


def test_a_transfer_takes_its_neck_from_another_report_until_an_adjustment(lab, prover, ask):
    name = "nbsir-73-287-transfer"
    at_zero = 231 * sum(expected(name, f"runs.{run}.volume.value") for run in (0, 1)) / 2
    store(lab, prover, part(sheet_of(name)), days_ago=30)
    page = ask(reading="10")
    assert page.volumes["in³"] == pytest.approx(at_zero + 10, abs=0.051)
    assert "each division counts as marked" in page
    assert "Not corrected for viscosity: that needs the contained and the delivered" in page

    neck = store(lab, prover, part(sheet_of("nbsir-73-287-neck")), days_ago=20)
    page = ask(reading="100")
    assert page.volumes["in³"] == pytest.approx(at_zero + 100 * 20.95 / 20.8, abs=0.051)
    assert f"The neck scale is from {neck}" in page

    store(lab, prover, part(sheet_of(name), "As left"), days_ago=10)
    assert ask(reading="100").volumes["in³"] == pytest.approx(at_zero + 100, abs=0.051)
    assert "was adjusted after this calibration" in ask(report=neck.pk)


def shifted(divisions):
    """The 50 gal transfer with each reading higher, and so with that many in³ less at zero."""
    sheet = sheet_of("nbsir-73-287-transfer")
    runs = [run | {"scale_reading": run["scale_reading"] + divisions} for run in sheet["runs"]]
    return sheet | {"runs": runs}


def test_only_what_stands_is_used_and_the_latest_test_first(lab, prover, ask):
    def less_than_unshifted(**typed):
        return round(11551.32 - ask(**typed).volumes["in³"])

    assert "there is none yet" in ask()
    latest = store(lab, prover, part(shifted(1), "As found"), part(shifted(2), "As left"))
    older = store(lab, prover, part(shifted(3)), days_ago=400)
    assert (less_than_unshifted(), less_than_unshifted(report=older.pk)) == (2, 3)
    amended = store(lab, prover, part(shifted(4)), replaces=latest)
    assert less_than_unshifted() == 4
    assert f"a later calibration: report {amended.number}" in ask(report=older.pk)
    withdrawn(lab, amended)
    for report, state in ((latest, "superseded"), (amended, "withdrawn")):
        page = ask(report=report.pk)
        assert (page.volumes, f"{report} is {state}" in page) == ({}, True)
    prover.interval_months = 12
    prover.save()
    assert less_than_unshifted() == 3
    assert f"A later report, {amended.number}, was withdrawn" in ask()
    assert "was due for calibration" in ask()


def test_a_volume_that_is_no_calibration_is_not_used(lab, prover, ask):
    study = part(shifted(0))
    study["sheet"] = study["sheet"] | {"procedure": "design-analysis"}
    store(lab, prover, study)
    assert "there is none yet" in ask()


def test_amending_the_as_found_report_of_a_day_does_not_bring_it_back(lab, prover, ask):
    found = store(lab, prover, part(shifted(1), "As found"))
    assert "the volume as found" in ask()
    store(lab, prover, part(shifted(2), "As left"))
    store(lab, prover, part(shifted(1), "As found"), replaces=found)
    assert round(11551.32 - ask().volumes["in³"]) == 2


@pytest.mark.parametrize(
    ("name", "basis", "key"),
    [
        ("nbsir-73-287-gravimetric", "contain", "contained"),
        ("preweighed-water", "deliver", "volume"),
        ("reverse-transfer", "deliver", "volume"),
        ("slicker-plate", "contain", "contained"),
        ("transfer-dry-first-run", "contain", "contained"),
        ("transfer-two-standards", "deliver", "volume"),
        ("cubic-foot-bottle", "deliver", "volume"),
    ],
)
def test_each_method_gives_back_its_reported_volume_at_zero(lab, prover, ask, name, basis, key):
    issued = part(sheet_of(name))
    store(lab, prover, issued)
    result = issued["outcome"]["results"][key]
    page = ask(temperature=issued["sheet"]["instrument"]["reference_temperature"], basis=basis)
    assert page.volumes[result["unit"]] == pytest.approx(result["value"], rel=6e-6)


def test_bad_entries_are_named_and_give_no_answer(lab, prover, ask):
    store(lab, prover, part(sheet_of("direct-weighing")))
    for typed, cause in [
        ({"reading": ""}, "even if it is 0"),
        ({"reading": "4851", "reading_unit": "in³"}, "not the whole volume"),
        ({"reading": "nan"}, "nan"),
        ({"reading": "1" * 100}, "at most 80"),
        ({"reading_unit": "kg"}, "valid choice"),
        ({"temperature": ""}, "Enter the temperature"),
        ({"temperature": "72", "temperature_unit": "°C"}, "Did you mean 72 °F?"),
        ({"temperature": "20"}, "Water freezes at 20 °F"),
        ({"viscosity": "0"}, "outside 0.1 to 1000"),
        ({"viscosity": "3 kg"}, "unit of mass"),
        ({"basis": "<b>"}, "valid choice"),
    ]:
        page = ask(**typed)
        assert (page.volumes, cause in page) == ({}, True), typed
    assert ask(reading="1,5").volumes == ask(reading=" +1.5 ").volumes != ask().volumes


def test_a_former_owners_report_is_not_used_and_staff_reach_the_page(lab, prover, ask, client_of):
    former = store(lab, prover, part(shifted(0)), customer=lab.add_customer("Former"))
    url = reverse("prover-calculator", args=[prover.pk])
    assert "there is none yet" in ask()
    assert client_of(lab.customer_login).get(url, {"report": former.pk}).status_code == 404
    staff = client_of(lab.technician)
    assert url in staff.get(prover.get_absolute_url()).text
    assert "Scale reading" in staff.get(url).text
