"""The tests before and after an adjustment stay together, or the decision not to is recorded."""

import pytest
from django.urls import reverse

from apps.datasheets import workflow
from apps.records.access import Refused
from apps.reports import corrections
from apps.reports.approval import approve
from apps.reports.grouping import sheets_for_report
from apps.reports.models import Amendment, Report
from apps.reports.objections import objections_to

from .conftest import PASSWORD

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def draft(lab):
    """The flask is 0.709 mL over its nominal volume, and is allowed 0.6 mL."""
    document = lab.example("glassware/sop14-as-printed")
    document["instrument"] = document["instrument"] | {"tolerance": "0.6 mL"}
    flask = lab.add_item("flask", "321", document)
    job = lab.add_job(flask)

    def of_stage(stage=""):
        sheet = lab.draft(document, flask, job, entries={"_stage": stage})
        empties = [float(run["empty"].split()[0]) for run in document["runs"]]
        emptier = {f"runs.{n}.empty": f"{mass + 0.5:.3f} g" for n, mass in enumerate(empties)}
        return lab.retype(sheet, emptier) if stage == "as-left" else sheet

    return of_stage


def approve_apart(lab, sheet):
    return approve({sheet.pk: sheet.version}, lab.supervisor, "The customer needs it today.")


def test_as_left_is_not_approved_past_a_failing_draft_unless_a_reason_is_recorded(
    lab, draft, supervisor
):
    found, left = draft("as-found"), lab.submit(draft("as-left"))
    url = reverse("review", args=[left.pk])
    form = {"decision": "approve", f"version-{left.pk}": left.version, "password": PASSWORD}
    assert f"{found}, the test as found, is still a draft" in supervisor.get(url).text
    assert "Or give a reason" in supervisor.post(url, form).text
    assert not Report.objects.exists()
    page = supervisor.post(url, form | {"apart": "It is needed today."}, follow=True).text
    assert "decided to report as found and as left apart: It is needed today." in page
    assert "The results as found are not in this report." in page
    assert found.notes.last().comment == "It is needed today."


def test_a_late_as_found_report_says_so_and_is_not_the_items_present_state(lab, draft, client_of):
    found = draft("as-found")
    right = approve_apart(lab, lab.submit(draft("as-left")))
    found = lab.submit(found)
    with pytest.raises(Refused, match=f"is issued in report {right.number}"):
        lab.issue(found)
    late = approve_apart(lab, found)
    assert late.headline == "As found: 2000.709 mL ± 0.084 mL; fail"
    assert f"The results as left are in report {right.number}." in late.content["other_side"][0]
    assert right.headline.endswith("pass")
    page = client_of(lab.customer_login).get(reverse("portal-item", args=[found.item_id]))
    assert list(page.context["page"]) == [right, late]
    assert [entry.stage for entry in page.context["histories"][0].entries] == [
        "as left",
        "as found",
    ]


def test_an_amendment_adds_the_missing_sheet(lab, draft, supervisor):
    found = draft("as-found")
    first = approve_apart(lab, lab.submit(draft("as-left")))
    found = lab.submit(found)
    amend = reverse("report-amend", args=[first.pk])
    assert f"{amend}?add={found.pk}" in supervisor.get(reverse("review", args=[found.pk])).text
    supervisor.post(amend, {"reason": "With the test as found.", "added": found.pk})
    assert "Leave it out" in supervisor.get(Amendment.objects.get().get_absolute_url()).text
    second = lab.issue(found)
    assert (second.replaces, second.headline) == (first, first.headline)
    assert [part["stage"] for part in second.content["parts"]] == ["As found", "As left"]
    assert second.content["other_side"] == []
    [change] = second.content["amendment"]["changes"]
    assert (change["what"][:7], change["now"]) == ("Added: ", "2000.709 mL ± 0.084 mL; fail")


def test_an_added_sheet_is_free_again_when_the_amendment_is_abandoned(lab, draft, flask_sheet):
    first, second = lab.issue(draft()), lab.submit(draft())
    with pytest.raises(Refused, match="same item and job"):
        corrections.start_amendment(first, lab.technician, "More", (), [lab.submit(flask_sheet).pk])
    amendment = corrections.start_amendment(first, lab.technician, "More", (), [second.pk])
    corrections.abandon_amendment(amendment, lab.technician)
    assert lab.issue(second).replaces is None


def test_as_found_may_be_issued_before_the_adjustment_and_is_then_cited(lab, draft):
    before = lab.issue(draft("as-found"))
    after = lab.issue(draft("as-left"))
    assert after.content["other_side"][0].endswith(f"as found are in report {before.number}.")


def test_a_discarded_test_as_found_is_shown_to_the_approver(lab, draft):
    found = workflow.discard(draft("as-found"), lab.technician, "It failed.")
    objections = objections_to([lab.submit(draft("as-left"))], lab.supervisor)
    assert (objections.reasons, objections.apart) == ([], [])
    assert f"{found}, the test as found, was discarded: It failed." in objections.cautions


def test_each_sheet_of_a_group_gives_the_same_group(lab, draft):
    left, found = (lab.submit(draft(stage)) for stage in ("as-left", "as-found"))
    neck = lab.example("provers/nbsir-73-287-neck")
    measure = lab.add_item("test-measure", "5", neck)
    job = lab.add_job(measure)
    volume = lab.submit(lab.draft(lab.example("glassware/sop14-as-printed"), measure, job))
    first, repeated = (lab.submit(lab.draft(neck, measure, job)) for _ in range(2))
    for group in ([found, left], [volume, first], [repeated]):
        assert [sheets_for_report(sheet) for sheet in group] == [group] * len(group)


def test_the_queue_shows_the_result_and_a_review_leads_to_the_next(lab, draft, supervisor):
    failed, other = lab.submit(draft()), lab.submit(draft())
    queue = supervisor.get("/").text.partition("Waiting for approval")[2].partition("</table>")[0]
    for words in (failed.form.procedure.title, "2000.709 mL ± 0.084 mL", ">Fail<", " warning"):
        assert words in queue
    url = reverse("review", args=[failed.pk])
    form = {"decision": "approve", f"version-{failed.pk}": failed.version, "password": PASSWORD}
    next_one = f'{reverse("review", args=[other.pk])}">Review the next'
    assert next_one in supervisor.post(url, form, follow=True).text
    again = supervisor.post(url, form, follow=True).text
    assert f"is approved already. {Report.objects.get()} is issued." in again


def test_the_amendments_page_adds_a_sheet_leaves_it_out_and_abandons(lab, draft, supervisor):
    report, waiting = lab.issue(draft()), lab.submit(draft())
    amendment = corrections.start_amendment(report, lab.technician, "More")

    def step(**form):
        return supervisor.post(
            reverse("amendment-step", args=[amendment.pk]), form, follow=True
        ).text

    step(add=waiting.pk)
    assert list(amendment.added_sheets()) == [waiting]
    step(leave_out=waiting.pk)
    assert list(amendment.added_sheets()) == []
    assert "Only a waiting sheet" in step(add=waiting.pk + 1)
    assert "waiting for approval" in step(step="submit")
    assert f"{report} stands" in step(step="abandon")
    assert lab.issue(waiting).replaces is None
