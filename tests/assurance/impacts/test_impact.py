"""A wrong weight, followed through an in-house prover to a customer's report."""

import csv
import io
from types import SimpleNamespace

import pytest
from django.urls import reverse

from apps.assurance.impacts import impact
from apps.assurance.impacts.traceability import chain_of, dependent_reports
from apps.assurance.models import ImpactAnalysis
from apps.calculations.engine import calculate
from apps.demo.samples import wrong_weight as story
from apps.reports.models import Report
from apps.standards.models import Standard

pytestmark = pytest.mark.usefixtures("quick_pdfs")

AS_FOUND = {"correction": "-3.1 g"}


@pytest.fixture
def chain(lab):
    weight = story.add_weight(lab)
    prover = story.calibrate_prover(lab, days_ago=100)
    other = lab.add_customer("=Another")

    def issue(serial, *readings, **fields):
        return lab.issue(story.transfer(lab, story.add_measure(lab, serial, **fields), *readings))

    near, far = issue("near", 0.0, -0.1), issue("far", 0.4, 0.5, customer=other)
    return SimpleNamespace(weight=weight, prover=prover, near=near, far=far)


def analyse(lab, standard, as_found=AS_FOUND, first=200, last=0):
    period = lab.days_ago(first), lab.days_ago(last)
    return {one.report_id: one for one in impact.affected_reports(standard, as_found, period)}


def from_scratch(lab, correction):
    """The customer's volume, from two sheets written out by hand, with no record in between."""
    weight = {"id": "W", "nominal": "20 kg", "correction": correction, "density": "7.84 g/cm³"}
    weighed = story.prover_sheet(lab) | {
        "weights": [weight | {"expanded_uncertainty": "30 mg", "k": 2}]
    }
    prover = calculate(weighed)["results"]["volume"]["value"]
    standard = {"id": "P", "volume": f"{prover!r} gal", "expanded_uncertainty": "1 mL", "k": 2}
    standard |= {"expansion": "0.0000265 /°F", "reference_temperature": "60 °F"}
    filled = story.measure_sheet(0.0, -0.1) | {"standards": [standard]}
    return calculate(filled)["results"]["volume"]["value"]


def test_the_shift_is_that_of_a_calculation_from_scratch(lab, chain, flask_sheet):
    lab.issue(flask_sheet)
    before = list(Report.objects.values_list("content", "sha256"))
    found = analyse(lab, chain.weight)
    assert list(found) == [chain.prover.pk, chain.near.pk, chain.far.pk]
    (shift,) = found[chain.near.pk].shifts
    assert shift["old"] == pytest.approx(from_scratch(lab, "12 mg"), abs=1e-10)
    assert shift["new"] == pytest.approx(from_scratch(lab, "-3.1 g"), abs=1e-10)
    # By hand: the volume is proportional to the weight's mass.
    assert shift["new"] - shift["old"] == pytest.approx(5 * -3.112 / 20000, rel=1e-4)
    issued = chain.near.content["parts"][0]["outcome"]["results"]["volume"]
    assert shift["share"] == pytest.approx(0.000778 / issued["expanded_uncertainty"], rel=1e-3)
    assert (found[chain.near.pk].through, found[chain.near.pk].flips) == ([story.PROVER], [])
    assert found[chain.far.pk].flips == ["Verdict: pass becomes fail"]
    assert list(Report.objects.values_list("content", "sha256")) == before


def test_the_period_limits_only_the_standards_own_use(lab, chain):
    assert len(analyse(lab, chain.weight, first=100, last=100)) == 3
    assert analyse(lab, chain.weight, first=99) == analyse(lab, chain.weight, last=101) == {}


def test_the_certified_value_moves_nothing(lab, chain):
    found = analyse(lab, chain.weight, {"correction": "0.012 g"})
    assert [one.rank for one in found.values()] == [impact.UNMOVED] * 3
    assert {one.share for one in found.values()} == {0}


@pytest.mark.parametrize(
    ("code", "as_found", "cause"),
    [
        (story.WEIGHT, {"correction": "-900 g"}, "cannot be recalculated"),
        ("B-35", {"b": "1.001"}, "takes no such value"),
    ],
)
def test_an_effect_that_cannot_be_calculated_is_never_called_none(
    lab, chain, code, as_found, cause
):
    found = analyse(lab, Standard.objects.get(code=code), as_found)
    assert cause in found[chain.prover.pk].doubts[0]
    assert found[chain.near.pk].doubts == [
        "The effect on the certificate of SP-5 is not fully known."
    ]
    assert {one.rank for one in found.values()} == {impact.NEEDS_A_PERSON}


def test_a_typed_value_that_hides_the_standards_is_pointed_out(lab, flask_sheet):
    report = lab.issue(flask_sheet)  # it states its air density
    found = analyse(lab, Standard.objects.get(code="P-1"), {"correction": "9 mmHg"})
    assert "a value typed on the sheet may win" in found[report.pk].doubts[0]


def test_one_use_that_moves_does_not_cover_another_that_is_hidden(lab):
    document, thermometer = lab.example("glassware/sop14-as-printed"), "T-1"
    picks = lab.bench_picks() | {"weights.0.weight": "S", "air_thermometer": thermometer}
    report = lab.issue(lab.draft(document, lab.add_item("flask", "1", document), picks=picks))
    found = analyse(lab, Standard.objects.get(code=thermometer), {"correction": "0.2 °C"})
    assert found[report.pk].share > 0
    assert "a value typed on the sheet may win" in found[report.pk].doubts[0]


@pytest.mark.parametrize("typed", [{}, {"added": "5 gal"}])
def test_a_typed_value_that_hides_an_in_house_standards_is_pointed_out(lab, chain, typed):
    document = {
        "format": 1,
        "procedure": "neck-scale",
        "instrument": {"division": "0.5 gal"},
        "initial_reading": -20,
        "steps": [typed | {"scale_reading": reading} for reading in (-10, 0.1, 10, 20.1)],
    }
    prover = lab.add_item("prover", "large", document, nominal="1500 gal")
    report = lab.issue(lab.draft(document, prover, picks={"standard.standard": story.PROVER}))
    found = analyse(lab, chain.weight)[report.pk]
    assert (found.rank == impact.NEEDS_A_PERSON) == bool(typed)
    assert found.rank != impact.UNMOVED


def test_the_page_and_the_export_list_the_worst_first(lab, chain, client_of):
    client, url = client_of(lab.supervisor), reverse("impact-start", args=[chain.weight.pk])
    period = {"first": lab.days_ago(200), "last": lab.today}
    assert "Enter at least one value" in client.post(url, period).text
    assert "unit of volume" in client.post(url, period | {"correction": "1 mL"}).text
    backwards = {"first": lab.today, "last": lab.days_ago(1)} | AS_FOUND
    assert "ends before it begins" in client.post(url, backwards).text
    page = client.post(url, period | AS_FOUND, follow=True)
    worst_first = [chain.far, chain.prover, chain.near]
    assert [row.report for row, *_ in page.context["rows"]] == worst_first
    assert reverse("report-amend", args=[chain.far.pk]) in page.text
    analysis = ImpactAnalysis.objects.get()
    own = client.get(analysis.get_absolute_url(), {"customer": lab.customer.pk})
    assert [row.report for row, *_ in own.context["rows"]] == [chain.near]

    exported = client.get(reverse("impact-export", args=[analysis.pk])).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(exported)))
    assert [row["Report"] for row in rows] == [report.number for report in worst_first]
    assert rows[0]["Customer"] == "'=Another (sample)"
    assert rows[0]["Verdicts"] == "Verdict: pass becomes fail"
    assert float(rows[0]["Shift"]) == pytest.approx(-0.000778, rel=1e-3)


def test_an_analysis_goes_on_across_requests(lab, chain, client_of, monkeypatch):
    monkeypatch.setattr("apps.assurance.views.impact.SECONDS_IN_A_REQUEST", 0)
    client = client_of(lab.supervisor)
    form = {"first": lab.days_ago(200), "last": lab.today} | AS_FOUND
    page = client.post(reverse("impact-start", args=[chain.weight.pk]), form, follow=True)
    assert (page.context["done"], page.context["remaining"]) == (1, 2)
    for _ in range(4):
        client.post(page.request["PATH_INFO"])
    analysis = ImpactAnalysis.objects.exclude(finished_at=None).get()
    at_once = analyse(lab, chain.weight)
    assert {row.report_id: row.shifts for row in analysis.affected.all()} == {
        report_id: one.shifts for report_id, one in at_once.items()
    }


def test_amending_as_the_page_says_gives_the_predicted_values(lab, chain):
    predicted = analyse(lab, chain.weight)[chain.far.pk].shifts[0]["new"]
    certified = chain.weight.certificate_on(lab.days_ago(100))
    chain.weight.certificates.create(
        number="As found",
        issuer="Reference",
        date=certified.date,
        due=certified.due,
        values=certified.values | AS_FOUND,
    )
    Standard.objects.filter(pk=chain.weight.pk).update(out_of_service="Chipped")
    lab.amend(chain.prover, "A light weight", {})
    amended = lab.amend(chain.far, "A light weight", {})
    outcome = amended.content["parts"][0]["outcome"]
    assert outcome["results"]["volume"]["value"] == pytest.approx(predicted, abs=1e-10)
    assert outcome["verdict"] == "fail"
    again = analyse(lab, chain.weight)
    assert (again[amended.pk].rank, again[chain.near.pk].rank) == (impact.UNMOVED, impact.BEYOND_U)


def test_traceability_runs_both_ways(lab, chain, client_of):
    top = {link.certificate.standard.code: link for link in chain_of(chain.near).links}
    assert {code: link.source for code, link in top.items()} == {"T-1": None, "SP-5": chain.prover}
    above = {link.certificate.standard.code: link for link in top["SP-5"].links}
    assert set(above) == {"20c", "B-35", "T-1", "T-2", "P-1", "H-1"}
    assert above["20c"].certificate == chain.weight.certificate_on(lab.days_ago(100))
    assert set(dependent_reports(chain.weight)) == {chain.prover, chain.near, chain.far}
    assert set(dependent_reports(Standard.objects.get(code="SP-5"))) == {chain.near, chain.far}
    assert not dependent_reports(Standard.objects.get(code="S")).exists()

    staff, url = client_of(lab.technician), chain.near.get_absolute_url()
    assert above["20c"].certificate.number in staff.get(url).text
    assert above["20c"].certificate.number not in client_of(lab.customer_login).get(url).text
    assert "Through an in-house standard" in staff.get(chain.weight.get_absolute_url()).text
    assert chain.far.number in staff.get(reverse("standard-reports", args=[chain.weight.pk])).text


def test_a_chain_shows_where_it_breaks_off(lab):
    document = lab.example("glassware/sop14-as-printed")
    sheet = lab.draft(document, lab.add_item("flask", "1", document), picks=lab.bench_picks())
    (message,) = chain_of(lab.issue(sheet)).unrecorded
    assert "Weight 1" in message


def test_a_report_on_which_the_standard_may_have_been_typed_is_named(lab, flask_sheet, client_of):
    document = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "1", document)
    typed = lab.issue(lab.draft(document, flask, picks=lab.bench_picks()))
    lab.issue(flask_sheet)

    def named(code, correction, last=0):
        url = reverse("impact-start", args=[Standard.objects.get(code=code).pk])
        form = {"first": lab.days_ago(200), "last": lab.days_ago(last), "correction": correction}
        return client_of(lab.supervisor).post(url, form, follow=True)

    page = named("S", "0.2 g")
    assert list(page.context["untraced"]) == [typed]
    assert f"{typed.number}</a>." in page.text
    assert not named("T-1", "0.2 °C").context["untraced"]
    assert not named("S", "0.2 g", last=100).context["untraced"]
    lab.withdraw(typed, "A wrong flask")
    assert not named("S", "0.2 g").context["untraced"]
