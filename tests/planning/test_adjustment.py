import pytest
from django.urls import reverse

from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet
from apps.records.access import Refused
from tests.pages import pdf_text


@pytest.fixture
def transfer(lab):
    """A draft of two runs at 60 °F, from the standard `code`."""

    def draft(item, code, reading, fill=None, **entries):
        run = {"water_temperature": "60 °F", "scale_reading": reading}
        run["fills"] = [{"standard": code, "water_temperature": "60 °F"} | (fill or {})]
        instrument = {"nominal_volume": item.nominal} | {
            key: getattr(item, key)
            for key in ("basis", "division", "expansion", "reference_temperature")
        }
        sheet = {"procedure": "volume-transfer", "instrument": instrument, "runs": [run, run]}
        sheet |= {"emptying_time": "31 s", "drain_time": "10 s", "report_units": ["in³"]}
        picks = {"standards.0.prover": code, "water_thermometer": "T-1"}
        return lab.draft(sheet, item, picks=picks, entries=entries)

    return draft


def codes(lab, sheet):
    return [found["code"] for found in evaluate(sheet, lab.today).findings]


def test_a_retest_copies_the_set_up_and_no_reading(
    lab, add_standard, add_item, transfer, client_of
):
    add_standard("VS", "5 gal")
    found, client = transfer(add_item("5 gal"), "VS", -2), client_of(lab.technician)
    url = reverse("transfer-retest", args=[found.pk])
    assert "down by 2.00 divisions" in client.get(url).text
    client.post(url, {"found": "OLD-1", "left": ""})
    left, found = DataSheet.objects.all()
    assert (found.stage, found.entries["_seal_found"]) == ("As found", "OLD-1")
    assert (left.stage, left.test_date) == ("As left", lab.today)
    assert {text for path, text in left.entries.items() if path.startswith("runs.")} == {"VS"}
    assert not left.entries.keys() & {"emptying_time", "drain_time", "_seal_found"}
    assert (left.entries["_rows.runs"], left.entries["report_units"]) == ("2", "in³")
    assert left.standard_uses.count() == 2
    assert "no-seal-number" in codes(lab, left)
    assert "no-seal-number" not in codes(lab, found)


def test_a_retest_needs_a_finished_sheet_that_is_or_can_become_as_found(
    lab, add_standard, add_item, transfer, client_of
):
    add_standard("VS", "5 gal")
    item, client = add_item("5 gal"), client_of(lab.technician)
    for sheet, words in (
        (transfer(item, "VS", ""), "Finish this sheet first"),
        (transfer(item, "VS", 0, _stage="as-left"), "is the test as left"),
        (lab.submit(transfer(item, "VS", -2)), "without the stage"),
    ):
        url = reverse("transfer-retest", args=[sheet.pk])
        assert words in client.post(url, {"found": "1"}, follow=True).text
    assert DataSheet.objects.count() == 3


def test_a_standard_calibrated_to_contain_stops_a_transfer(lab, add_standard, add_item, transfer):
    add_standard("VS", "5 gal", basis="contain")
    sheet = transfer(add_item("5 gal"), "VS", 0)
    assert "standard-basis" in codes(lab, sheet)
    with pytest.raises(Refused):
        lab.submit(sheet)


def test_our_own_provers_report_becomes_the_certificate_that_later_sheets_use(
    lab, add_standard, add_item, transfer
):
    add_standard("VS", "5 gal")
    own = add_item("5 gal", customer=None)
    standard = add_standard("OWN", "5.02 gal", values={"division": "1 in³"}, item=own)
    neck = lab.example("provers/nbsir-73-287-neck")
    report = lab.issue(
        lab.draft(neck, own),
        transfer(own, "VS", -0.231, _stage="as-left", _seal_left="NEW-2"),
        transfer(own, "VS", -2.31, _stage="as-found", _seal_found="OLD-1"),
    )
    text = pdf_text(report.pdf)
    assert text.rindex("5.0100 gal") < text.rindex("5.0010 gal") < text.rindex("1.007 in³")
    for words in ("OLD-1", "NEW-2", "1157.31 in³", "1155.23 in³", "Emptying time 31 s"):
        assert words in text
    certificate = standard.certificate_on(lab.today)
    assert (certificate.number, certificate.values["volume"]) == (report.number, "5.001 gal")

    later = transfer(add_item("5 gal"), "OWN", 0, {"scale_reading": 10})
    volume = evaluate(later, lab.today).outcome["results"]["volume"]
    assert volume["value"] == pytest.approx(5.001 + 10 * 20.95 / 20.8 / 231, abs=1e-7)
    assert later.standard_uses.get(standard=standard).certificate == certificate


NECK = "provers/nbsir-73-287-neck"
DIVISION = 20.95 / 20.8  # in³: NBSIR 73-287, Figure 5


def division_of(record):
    record.refresh_from_db()
    text = getattr(record, "calibrated_division", None)
    text = record.sheet_values()["division"] if text is None else text
    return float(text.removesuffix(" in³"))


def test_a_neck_scale_of_a_prover_without_a_certificate_says_so(lab, add_standard, add_item):
    own, neck = add_item("5 gal", customer=None), lab.example(NECK)
    standard = add_standard("OWN", "5 gal", item=own)
    assert "division-needs-volume" not in codes(lab, lab.draft(neck, own))
    standard.certificates.update(voided="Lost")
    assert "division-needs-volume" in codes(lab, lab.draft(neck, own))


def test_a_neck_scale_approved_alone_holds_until_it_is_amended_or_withdrawn(
    lab, add_standard, add_item, transfer, quick_pdfs
):
    add_standard("VS", "5 gal")
    own = add_item("5 gal", customer=None, interval_months=12, calibrated_division="1.002 in³")
    standard = add_standard("OWN", "5 gal", values={"division": "1 in³"}, item=own)
    certificate = standard.certificate_on(lab.today)
    report = lab.issue(lab.draft(lab.example(NECK), own))
    assert report.content["due"] == ""
    assert division_of(own) == division_of(certificate) == pytest.approx(DIVISION, abs=4e-4)

    later = transfer(add_item("5 gal"), "OWN", 0, {"scale_reading": 10})
    volume = evaluate(later, lab.today).outcome["results"]["volume"]
    assert volume["value"] == pytest.approx(5 + 10 * DIVISION / 231, abs=2e-5)
    cited = lab.issue(later).content["parts"][0]["standards"]
    assert [one["later_report"] for one in cited if one["code"] == "OWN"] == [report.number]

    # The same spheres, over 21 divisions in place of 20.8
    amended = lab.amend(report, "A misread level.", {"initial_reading": "-10.7"})
    assert division_of(own) == division_of(certificate) == pytest.approx(20.95 / 21, abs=4e-4)
    lab.issue(transfer(own, "VS", 0))
    newer = standard.certificate_on(lab.today)
    assert (newer.in_house, division_of(newer)) == (True, division_of(own))

    lab.withdraw(amended, "The spheres were mixed up.")
    assert (division_of(own), division_of(certificate)) == (1.002, 1)
    assert division_of(newer) == 1


def test_a_neck_scale_that_is_in_no_certificate_is_heard_of_where_it_matters(
    lab, add_standard, add_item, transfer, quick_pdfs
):
    """A division is out by 0.0072 in³, and a tenth of the standard's U is 0.0231 in³."""
    own = add_item("5 gal", customer=None)
    standard = add_standard("OWN", "5 gal", values={"division": "1 in³"}, item=own)
    lab.issue(lab.draft(lab.example(NECK), own))
    standard.certificates.update(later_values={}, later_report="")  # as release 1.0.0 left it
    near, far = (transfer(add_item("5 gal"), "OWN", 0, {"scale_reading": n}) for n in (3, -4))
    assert "division-measured" not in codes(lab, near)
    assert "division-measured" in codes(lab, far)


def test_the_volume_from_before_an_adjustment_never_becomes_the_certificate(
    lab, add_standard, add_item, transfer
):
    add_standard("VS", "5 gal")
    own = add_item("5 gal", customer=None)
    standard = add_standard("OWN", "5.02 gal", item=own)
    lab.issue(transfer(own, "VS", -2.31), transfer(own, "VS", -0.231, _stage="as-left"))
    lab.issue(transfer(own, "VS", -2.31, _stage="as-found"))
    assert standard.certificate_on(lab.today).values["volume"] == "5.001 gal"
