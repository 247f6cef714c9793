import pytest
from django.urls import reverse

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import lookup
from apps.calculations.values.units import UNITS, Dimension
from apps.records.access import Refused
from apps.records.examples import load_example
from apps.records.files import stored_file
from apps.reports.models import Capability, ReportSettings
from apps.reports.rendering import report_html
from apps.reports.scope import coverage
from apps.reports.stated import reported_values, stated_outcome
from apps.standards.models import Standard
from tests.pages import pdf_text
from tests.records.pictures import png

from .conftest import content_of
from .test_dcc import one_sheet_of_each_kind


def add_line(lowest="100 mL", highest="2 L", procedure="balance-one-point", **least):
    Capability.objects.create(procedure=procedure, lowest=lowest, highest=highest, **least)


def covered(example, nominal, **changes):
    sheet = load_example(example)["sheet"] | changes
    return coverage(sheet, calculate(sheet), nominal)


def test_every_place_states_the_same_floored_uncertainty(lab, own_sheet, supervisor):
    add_line(fixed_part="0.05 mL", relative_part="0.005 %")  # 0.05 mL + 0.10 mL
    # The error of 0.709 mL passes with the budget's 0.084 mL as guard band, and not with 0.15 mL.
    judged = {"instrument.tolerance": "0.80 mL", "decision_rule": "guard-band"}
    sheet = lab.submit(lab.retype(own_sheet, judged))
    review = supervisor.get(reverse("review", args=[sheet.pk])).text
    assert "With the capability it is 2000.71 mL ± 0.15 mL" in review
    assert "changes the verdict from pass to fail" in review

    report = lab.issue(sheet)
    assert report.headline == "2000.71 mL ± 0.15 mL; fail"
    for text in (pdf_text(report.pdf), supervisor.get(report.get_absolute_url()).text):
        assert "2000.71 mL ± 0.15 mL" in text
        assert "± 0.084" not in text
    assert "Conformity: fail" in pdf_text(report.pdf)
    assert b"<si:valueExpandedMU>0.00000015<" in bytes(report.xml)
    assert b"<dcc:conformity>fail<" in bytes(report.xml)
    certificate = Standard.objects.get(code="F-2").certificates.get()
    assert float(certificate.values["expanded_uncertainty"].split()[0]) == pytest.approx(0.15)
    (part,) = report.content["parts"]
    assert calculate(part["sheet"]) == part["outcome"]


@pytest.mark.parametrize(
    ("least", "stated"),
    [
        ("0.05 mL", None),
        ("0.084 mL", None),
        ("0.0841 mL", "0.085"),  # the budget's 0.08414 mL is above it, but would print as 0.084
        ("0.101 mL", "0.11"),
        ("0.0002 L", "0.20"),
    ],
)
def test_no_printed_uncertainty_is_below_the_capability(db, least, stated):
    add_line(fixed_part=least)
    found = covered("glassware/sop14-as-printed", "2000 mL")
    assert (found.floored and found.floored["results"]["volume"]["uncertainty_text"]) == stated
    assert found.outside == []


def test_the_floor_holds_in_the_other_units_too(db):
    add_line(fixed_part="0.2 mL")  # 0.012205 in³
    found = covered("glassware/sop14-as-printed", "2000 mL", report_units=["in³"])
    assert found.floored["results"]["volume"]["also"][0]["uncertainty_text"] == "0.013"


def test_each_mark_is_held_against_its_own_range(db):
    add_line("1 mL", "20 mL", fixed_part="0.5 mL")
    add_line("20 mL", "30 mL", fixed_part="0.3 mL")
    found = covered("glassware/buret", "50 mL")
    stated = {
        r["mark"]["text"]: r["volume"]["uncertainty_text"]
        for r in found.floored["results"]["marks"]
    }
    assert (stated["10"], float(stated["50"]) < 0.1) == ("0.50", True)
    assert len(found.outside) == sum(float(mark) > 30 for mark in stated)


def test_a_floor_reaches_the_results_of_every_procedure(db):
    checked = 0
    for sheet, outcome in one_sheet_of_each_kind():
        measured = [(p, v) for p, v, _ in reported_values(outcome) if "uncertainty_text" in v]
        for dimension, unit in ((Dimension.VOLUME, "m³"), (Dimension.MASS, "kg")):
            paths = [path for path, v in measured if UNITS[v["unit"]].dimension is dimension]
            Capability.objects.all().delete()
            add_line(f"0 {unit}", f"1000000 {unit}", sheet["procedure"], fixed_part=f"7 {unit}")
            floored = coverage(sheet, outcome, f"1 {unit}").floored
            for result in (lookup(floored, path) for path in paths):
                assert UNITS[result["unit"]].to_si(float(result["uncertainty_text"])) >= 7
                checked += 1
    assert checked > 10


def test_a_meter_test_states_and_judges_with_the_capability(db):
    sheet = next(s for s, _ in one_sheet_of_each_kind() if s["procedure"] == "dispenser-test")
    sheet = sheet | {"decision_rule": "guard-band"}
    add_line("1 gal", "10 gal", "dispenser-test", fixed_part="20 in³")  # past any tolerance
    outcome = calculate(sheet)
    found = coverage(sheet, outcome, "12 gal/min")
    assert (found.outside, found.floored["results"]["test_uncertainty"]["text"]) == ([], "20")
    assert "pass" in [run["verdict"] for run in outcome["runs"]]
    assert {run["verdict"] for run in found.floored["runs"]} == {"fail"}


def test_a_sheet_that_no_longer_calculates_is_not_issued_below_the_floor(
    lab, flask_sheet, monkeypatch
):
    def refuse(*_, **__):
        raise SheetError

    add_line(fixed_part="0.2 mL")
    monkeypatch.setattr("apps.reports.scope.calculate", refuse)
    with pytest.raises(Refused, match="below the laboratory's capability"):
        lab.issue(flask_sheet)


@pytest.mark.parametrize(
    ("line", "is_within"),
    [
        ({}, True),  # 2000.7 mL, but the range is of the nominal 2000 mL
        ({"highest": "1999 mL"}, False),
        ({"procedure": "balance-two-point"}, False),
    ],
)
def test_only_a_result_within_the_scope_carries_the_mark(lab, flask_sheet, line, is_within):
    mark = stored_file("mark.png", "image/png", png())
    mark.save()
    ReportSettings(mark=mark, accreditation="Accredited as no. 7.").save()
    add_line(**line, fixed_part="0.2 mL")
    content = content_of(flask_sheet, lab)
    html = report_html(content)
    assert ('alt="Accreditation mark"' in html) == ("Accredited as no. 7." in html) == is_within
    stated = stated_outcome(content["parts"][0])["results"]["volume"]["uncertainty_text"]
    assert stated == ("0.20" if is_within else "0.084")


def test_the_scope_is_kept_on_its_pages(lab, client_of):
    client, url = client_of(lab.administrator), reverse("capability-add")
    line = {"procedure": "balance-one-point", "lowest": "1 ml", "highest": "5 litres"}
    for wrong, cause in (
        ({}, "Give a fixed part, a relative part, or both"),
        ({"fixed_part": "1 g"}, "This should be a volume"),
        ({"fixed_part": "1 mL", "highest": "0.5 mL"}, "This is less than 1 mL"),
        ({"relative_part": "0.01"}, "has no unit"),
    ):
        assert cause in client.post(url, line | wrong).text
    page = client.post(url, line | {"relative_part": "50 ppm"}, follow=True).text
    assert "<td>1 mL to 5 L</td><td>50 ppm</td>" in page
    client.post(reverse("capability-remove", args=[Capability.objects.get().pk]))
    assert not Capability.objects.exists()
