"""The lists that laboratories have: other headings, rows that are no records, and things unsaid."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.accounts.models import Customer
from apps.exchange.columns import Headings
from apps.exchange.kind import import_kinds
from apps.exchange.reused_form import ReusedForm
from apps.exchange.table import Options, read_table
from apps.instruments.forms import ItemForm
from apps.instruments.models import Item
from apps.records.access import Request
from apps.standards.models import Certificate

from .importing import causes, kept, run

ALDER, BIRCH = "Alder Dairy", "Birch Fuels"
WEIGHTS = "Owner,Kind,Nominal value,Serial number,Equipment ID,Notes\n"


def imported(lab, name, *fields, **options):
    kind = name.partition("-")[0]
    model = {"customers": Customer, "items": Item, "standards": Certificate}[kind]
    before = list(model.objects.values_list("pk", flat=True))
    assert causes(run(lab, kind, kept(name), **options)) == ""
    new = model.objects.exclude(pk__in=before).order_by("id")
    return list(new.values_list(*fields, flat=len(fields) == 1))


RIGHT_RECORDS = [
    ("items-serial-format.xlsx", "serial", ["VF-0123", "000-045", "2024/007", "00017"]),
    ("customers-zip-format.xlsx", "phone address", [
        ("(555) 555-0100", "1 Mill Rd\nExampleton MA 02138-1234"),
        ("01 55 55 01 01", "2 Mill Rd\nExampleton MA 02035"),
    ]),
    ("items-no-serial-own-id.csv", "serial property_number",
        [("", "GL-01"), ("", "GL-02"), ("", "GL-03")]),
    ("items-footnote.xlsx", "serial nominal", [("4471", "100 mL"), ("FN-2", "100 mL")]),
    ("customers-total.csv", "name", [ALDER, BIRCH]),
    ("customers-two-row-header.xlsx", "name contact address", [(ALDER, "Pat", "1 Mill Rd\nLyon")]),
    ("customers-address-lines.csv", "address", ["1 Mill Rd\nUnit 4\nExampleton MA 02035"]),
    ("customers-na.csv", "name email phone address", [(ALDER, "", "", "")]),
    ("customers-strict.xlsx", "name address", [(ALDER, "Lyon")]),
    ("customers-styles-elsewhere.xlsx", "name phone", [(ALDER, "5550100")]),
    ("customers-list.ods", "name", [ALDER, BIRCH]),
    ("items-percent.xlsx", "nominal tolerance", [("100 mL", "0.05 %"), ("100 mL", "0.08 mL")]),
    ("items-units-twice.csv", "nominal expansion reference_temperature",
        [("100 mL", "0.0000099 /°C", "20 °C")]),
    ("standards-validupto.csv", "number issuer date due",
        [("CAL/24-25/020", "Example Lab", date(2024, 6, 23), date(2025, 6, 22))]),
]  # fmt: skip


@pytest.mark.parametrize(("name", "fields", "expected"), RIGHT_RECORDS)
def test_a_file_gives_its_records(lab, name, fields, expected):
    assert imported(lab, name, *fields.split()) == expected


def test_a_file_in_doubt_gives_its_question_or_its_error(lab):
    def trial(name):
        return run(lab, name.partition("-")[0], kept(name))

    (fault,) = trial("items-16-digit.xlsx").faults
    assert (fault.row, "15 digits" in fault.cause) == (2, True)
    assert "says mL, but column E (Unit) says L." in causes(trial("items-unit-conflict.csv"))
    assert trial("items-de-thousands.csv").question.option == "decimal_mark"
    assert imported(lab, "items-de-thousands.csv", "nominal", decimal_mark=",") == ["1000 mL"]
    assert trial("customers-cp1250.csv").question.answers["cp1250"].startswith("Měřidla Dvořák")
    assert imported(lab, "customers-cp1250.csv", "name", encoding="cp1250") == ["Měřidla Dvořák"]
    twice = kept("items-units-twice.csv").replace(b",mL,", b",L,")
    assert "in mL by its heading, and in L by the row below" in causes(run(lab, "items", twice))


def test_a_plain_list_is_asked_once_for_what_it_lacks(lab):
    work = run(lab, "items", kept("items-plain-list.csv"))
    assert (work.faults, work.question.option, Item.objects.count()) == ([], "default", 0)
    answers = dict(answer.split("=") for answer in work.question.answers)
    wrong = answers | {"reference_temperature:flask": "20 mL"}
    work = run(lab, "items", kept("items-plain-list.csv"), defaults=wrong)
    assert [gap.name for gap in work.gaps if gap.error] == ["reference_temperature:flask"]
    fields = ("basis", "expansion", "reference_temperature")
    assert imported(lab, "items-plain-list.csv", *fields, defaults=answers) == [
        ("contain", "0.0000099 /°C", "20 °C"),
        ("deliver", "0.0000477 /°C", "60 °F"),
    ]
    assert run(lab, "items", kept("items-plain-list.csv")).counts == {"same": 2}


def test_an_answer_fills_only_what_a_row_needs(lab):
    content = "Type,Serial,Capacity,Material,Class\nMesskolben,1,100 mL,Glass,A\n"
    content += "Flask,2,100 mL,Pyrex,\nWeight,3,1 kg,,F1\n"
    answers = {"basis": "TC", "reference_temperature": "20 °C", "kind:messkolben": "flask"}
    gaps = run(lab, "items", content, defaults=answers).gaps
    asked = ["customer", "accuracy_class:flask-a", "expansion:glass"]
    assert [gap.name for gap in gaps if gap.is_open] == asked
    assert not run(lab, "items", content, defaults=answers | dict.fromkeys(asked, " ")).is_sound
    answers |= zip(asked, [lab.customer.name, "ISO 1042 A", "25e-6 /K"], strict=True)
    assert causes(run(lab, "items", content, defaults=answers)) == ""
    assert list(lab.customer.items.order_by("id").values_list("basis", "expansion")) == [
        ("contain", "0.000025 /K"),
        ("contain", "0.0000099 /°C"),
        ("", ""),
    ]
    assert float(Item.objects.get(serial="1").tolerance.removesuffix("mL")) == 0.1  # ISO 1042


def test_two_things_never_become_one_and_a_repeat_is_shown_as_one(lab):
    rows = ["7,W-1,", "7,W-2,", "none,W-3,", "7,W-1,Scratched", ",W-2,"]
    content = WEIGHTS + "".join(f",Weight,1 kg,{row}\n" for row in rows)
    work = run(lab, "items", content)
    assert [row.change for row in work.rows] == ["new", "new", "new", "repeat", "repeat"]
    assert work.rows[3].note == "The same record as row 2."
    assert "already on record" not in work.summary
    assert Item.objects.get(property_number="W-1").notes == "Scratched"
    assert run(lab, "items", content).counts == {"same": 3, "repeat": 2}
    assert "own ID instead" in causes(run(lab, "items", f"{WEIGHTS},Weight,1 kg,unknown,n/a,"))
    assert "2 items fit" in causes(run(lab, "items", f"{WEIGHTS},Weight,1 kg,7,,"))
    result = "Equipment ID,Date,Result\nW-3,2024-03-04,1000.001 g"
    assert run(lab, "results", result).is_saved
    assert Item.objects.get(earlier_results__isnull=False).property_number == "W-3"


def test_a_merged_duplicate_stands_for_its_record_and_does_not_rename_it(lab):
    Customer.objects.create(name="Old name", merged_into=lab.customer)
    weight = {"customer": lab.customer, "kind": "weight", "nominal": "1 kg"}
    kept_item = Item.objects.create(serial="100", **weight)
    Item.objects.create(serial="1OO", merged_into=kept_item, **weight)
    assert run(lab, "customers", "Name,Phone\nOld name,5", update=True).counts == {"updated": 1}
    assert Customer.objects.get(phone="5").name == lab.customer.name
    assert run(lab, "items", f"{WEIGHTS}Old name,Weight,1 kg,1OO,,Worn", update=True).is_saved
    assert Item.objects.get(notes="Worn").serial == "100"


def test_items_go_into_a_job_once_and_only_its_customers(lab):
    job = lab.customer.jobs.create(test_number="T-1", received=date(2024, 3, 4))
    Item.objects.create(customer=lab.customer, kind="weight", nominal="1 kg", serial="1")
    content = "Kind,Size,Serial,Condition\nWeight,1 kg,1,Dusty\nWeight,1 kg,2,\nWeight,1 kg,2,\n"
    assert [run(lab, "items", content, job=job.pk).joined_the_job for _ in "12"] == [2, 0]
    lines = job.lines.values_list("item__serial", "item__customer", "condition")
    assert list(lines) == [("1", lab.customer.pk, "Dusty"), ("2", lab.customer.pk, "")]
    other = f"{WEIGHTS}This laboratory,Weight,1 kg,3,,"
    assert f"Job T-1 is for {lab.customer}." in causes(run(lab, "items", other, job=job.pk))
    lab.customer.jobs.update(shipped=date(2024, 3, 5))
    assert causes(run(lab, "items", content, job=job.pk)) == "Job T-1 is shipped."


def names_in(content, **options):
    table = read_table(content.encode(), import_kinds()["customers"].columns, Options(**options))
    (name,) = (source for source, column in table.used if column.key == "name")
    return [name.cell(line) for line in table.lines], [line.row for line in table.left_out]


@pytest.mark.parametrize(
    "row",
    [
        *("Total,2", "TOTAL: 2 customers", "Grand total,", "(2 rows)", "2 records", "Sum,2"),
        *("Page 1 of 2", "Printed on 4 March 2024,Page 1", "*** End of report ***", "```"),
        *("* A former customer", "Source: accounts", "NAME,CITY", "Customer,Town", "-----,:---"),
        *("**Total**,**2**", "--- TOTAL ---,", "Razem: 2", "Gesamtsumme,2", "Total général,2"),
        *("Metz Total,1", "Metz Count,1", "Subtotal Metz,1", "Total for Metz:,1"),
    ],
)
def test_a_row_that_is_no_record_is_left_out_and_listed(row):
    assert names_in(f"Name,City\nA,Lyon\nB,Metz\n{row}\n") == (["A", "B"], [4])


@pytest.mark.parametrize(
    "row",
    ["Total,Paris", "Total Fuels,", "Printed Circuits,", "Page Bros,Leeds", "3M,", "Sum Oil,"],
)
def test_a_customer_that_resembles_one_is_kept(row):
    assert names_in(f"Name,City\n{row}\nA,Lyon\n") == ([row.partition(",")[0], "A"], [])


def test_a_name_with_total_in_it_is_kept_unless_it_sums_a_group():
    rows = "Name,City\nA,Lyon\nTotal Lyon,Lyon\nTotal Metz,\nLyon Total,2\n"
    assert names_in(rows) == (["A", "Total Lyon", "Total Metz"], [5])


def test_tables_with_more_round_them():
    assert names_in("```\n| Name | City |\n|:--|--:|\n| A | Lyon |\n```") == (["A"], [3, 5])
    assert names_in("Name,City\nNom,Ville\nA,Lyon") == (["A"], [2])
    assert names_in("Customer,Contact,\nName,Name,Phone\nA,Pat,1") == (["A"], [2])
    noted = "Name,City\nA,Lyon\nB,Metz\n\nAsk accounts for the rest"
    assert names_in(noted) == (["A", "B"], [5])
    assert names_in(noted, keep_rows={5}, skip_rows={2}) == (["B", noted.splitlines()[-1]], [2])


@pytest.mark.parametrize(
    ("kind", "key", "headings"),
    [
        ("standards", "number", "CertificateNo CERTIFICATENO cert_no Cal.Cert.#"),
        ("standards", "due", "ValidUpto next_calibration NextCalDate cal_due_date ExpiryDate"),
        ("standards", "date", "CalibratedOn DateOfCal last_calibration calibrationDate"),
        ("standards", "code", "EquipmentID asset_no ID"),
        ("items", "property_number", "EquipmentID equipment_id InventoryNo"),
        ("items", "serial", "SerialNo SERIALNO serial_nr SN Serial# Serial¹"),
    ],
)
def test_peoples_own_headings(kind, key, headings):
    known = Headings(import_kinds()[kind].columns)
    assert {h: getattr(known.match(h)[0], "key", None) for h in headings.split()} == dict.fromkeys(
        headings.split(), key
    )


def test_a_match_is_remembered_once_its_file_is_imported(lab):
    content = "Firma,Draht\nAcme,1\n"
    run(lab, "customers", content, save=False, columns={"A": "name"})
    assert "no column “Name”" in causes(run(lab, "customers", content))
    run(lab, "customers", content, columns={"A": "name", "Draht": "phone"})
    run(lab, "customers", "DRAHT,firma\n2,Other\n")
    assert Customer.objects.get(phone="2").name == "Other"
    run(lab, "customers", content, columns={"Draht": "ignore"})
    assert run(lab, "customers", content).table.sources[1].column is None


ENTRIES = {
    "customer": ["", "0"],
    "kind": ["flask", "weight", "vat"],
    "serial": ["1", "N/A", "", "x" * 101],
    "property_number": ["", "GL-1"],
    "nominal": ["100 mL", "1 kg", "0 L"],
    "basis": ["contain", ""],
    "material": ["Pyrex", "Glass"],
    "reference_temperature": ["20 °C", "200 °C"],
    "accuracy_class": ["", "ISO 1042 A"],
    "tolerance": ["", "0.3 mL"],
    "channels": ["", "8", "97"],
}


def test_a_reused_form_judges_each_row_as_a_new_form_does(lab):
    request = Request()
    request.laboratory = lab.laboratory
    reused = ReusedForm(ItemForm, Item(), request)

    @given(st.fixed_dictionaries({key: st.sampled_from(some) for key, some in ENTRIES.items()}))
    def compare(entries):
        forms = ItemForm(entries, request=request), reused.bound(entries, Item())
        new, old = ((f.errors, f.cleaned_data, reused.shown(f.instance)) for f in forms)
        assert new == old

    compare()
