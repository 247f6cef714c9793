import pytest
from django.urls import reverse

from apps.accounts.models import Person
from apps.datasheets import workflow
from apps.datasheets.drafts import start_sheet
from apps.jobs import mending
from apps.records.access import Refused
from apps.records.models import Change
from apps.reports.models import Report
from apps.setups.choosing import revision_of


def test_a_draft_moves_with_its_readings_and_takes_the_new_items_facts(lab, drafts, client_of):
    sheet = drafts[0]
    other = lab.add_item(
        "flask", "X", lab.example("glassware/sop14-as-printed"), tolerance="0.6 mL"
    )
    job, client = lab.add_job(other), client_of(lab.supervisor)
    url = reverse("sheet-move", args=[sheet.pk])
    assert f"?item={other.pk}&amp;job={job.pk}" in client.get(url, {"q": "X"}).text
    assert "is not in" in client.post(f"{url}?item={other.pk}&job={sheet.job_id}", follow=True).text
    client.post(f"{url}?item={other.pk}&job={job.pk}")
    sheet.refresh_from_db()
    assert (sheet.item, sheet.job, sheet.entries["instrument.tolerance"]) == (other, job, "0.6 mL")
    assert sheet.entries["runs.0.filled"] == "2648.747"
    assert "no. F1" in sheet.notes.get(event="Moved").comment
    assert sheet.was_edited_by(lab.supervisor)
    with pytest.raises(Refused, match="not for"):
        mending.move_draft(sheet, lab.add_item("weight", "W", nominal="1 kg"), None, lab.technician)


def test_only_its_own_people_recall_a_sheet_and_never_an_approved_one(lab, drafts, quick_pdfs):
    sheet = lab.submit(drafts[0])
    with pytest.raises(Refused, match="who worked on"):
        workflow.recall(sheet, lab.supervisor)
    recalled = workflow.recall(sheet, lab.technician)
    assert (recalled.is_draft, recalled.outcome) == (True, None)
    with pytest.raises(Refused, match="not waiting"):
        lab.issue(sheet)
    lab.issue(recalled)
    with pytest.raises(Refused, match="not waiting"):
        workflow.recall(sheet, lab.technician)


def test_a_cancelled_job_discards_its_drafts_and_can_open_again(lab, drafts, client_of):
    job, waiting = drafts[0].job, lab.submit(drafts[0])
    with pytest.raises(Refused, match="Recall or return"):
        mending.cancel_job(job, lab.technician, "The order was withdrawn")
    workflow.recall(waiting, lab.technician)
    client, url = client_of(lab.technician), reverse("job-cancel", args=[job.pk])
    assert "Cancelled" in client.post(url, {"reason": "The order was withdrawn"}, follow=True).text
    assert set(job.sheets.values_list("state", flat=True)) == {"discarded"}
    assert job.test_number not in client.get("/").text
    assert Change.objects.filter(table="instruments_job").latest("id").actor == lab.technician
    client.post(url, {"undo": ""})
    assert job.test_number in client.get("/").text


def test_a_retired_item_gets_no_sheet(lab, drafts):
    item = drafts[0].item
    with pytest.raises(Refused, match="Finish, move or discard"):
        mending.retire_item(item, "Broken")
    workflow.discard(drafts[0], lab.technician, "Broken")
    mending.retire_item(item, "Broken")
    item.refresh_from_db()
    with pytest.raises(Refused, match="is retired: Broken"):
        start_sheet("balance-one-point", item, None, lab.technician)


def test_merged_items_share_a_history_and_no_report_changes(lab, drafts, quick_pdfs, client_of):
    report, kept = lab.issue(drafts[0]), drafts[1].item
    before = Report.objects.values().get()
    stranger = lab.add_item("flask", "F1", nominal="2 L", customer=lab.add_customer("Another"))
    with pytest.raises(Refused, match="different owners"):
        mending.merge_items(report.item, stranger, lab.supervisor)
    url = reverse("item-merge", args=[report.item_id], query={"into": kept.pk})
    assert report.number in client_of(lab.supervisor).post(url, follow=True).text
    assert Report.objects.values().get() == before
    with pytest.raises(Refused, match="merged already"):
        mending.merge_items(kept, report.item, lab.supervisor)


def test_merged_customers_see_both_names_reports_and_nobody_else_does(
    lab, drafts, quick_pdfs, client_of
):
    report, before = lab.issue(drafts[0]), Report.objects.values().get()
    kept, third, stranger = (lab.add_customer(name) for name in ("Kept", "Third", "Another"))
    logins = {
        customer: Person.objects.create_user(
            f"c{customer.pk}", name="C", roles=["customer"], customer=customer
        )
        for customer in (third, stranger)
    }
    client = client_of(lab.supervisor)
    url = reverse("customer-merge", args=[lab.customer.pk], query={"into": kept.pk})
    assert "Sample Customer" in client.get(url).text  # its login is named first
    client.post(url, follow=True)
    mending.merge_customers(kept, third, lab.supervisor)
    lab.customer_login.refresh_from_db()
    people = (lab.customer_login, *logins.values())
    assert [client_of(one).get(report.get_absolute_url()).status_code for one in people] == [
        200,
        200,
        404,
    ]
    assert Report.objects.values().get() == before
    assert third.items.count() == 3
    assert kept.name not in client.get(reverse("job-open")).text
    assert report.number in client.get(drafts[0].job.get_absolute_url()).text


def test_a_moved_draft_takes_the_set_up_of_its_new_item(lab):
    flask = lab.example("glassware/sop14-as-printed")
    large, small = (lab.add_item("flask", size, flask, nominal=size) for size in ("2 L", "50 mL"))
    sheet = start_sheet("balance-one-point", large, None, lab.technician)
    moved = mending.move_draft(
        lab.retype(sheet, {"runs.0.empty": "40.1"}), small, None, lab.technician
    )
    assert revision_of(moved).name == "Flask to contain, 26 mL to 250 mL"
    assert moved.entries["runs.0.empty"] == "40.1"


def test_a_merged_item_keeps_one_line_in_each_job_and_stays_merged(lab):
    flask = lab.example("glassware/sop14-as-printed")
    duplicate, kept = (lab.add_item("flask", serial, flask) for serial in ("7", "007"))
    jobs = lab.add_job(duplicate), lab.add_job(duplicate, kept)
    mending.merge_items(duplicate, kept, lab.supervisor)
    assert [list(job.items.all()) for job in jobs] == [[kept], [kept]]
    duplicate.refresh_from_db()
    with pytest.raises(Refused, match="stays merged"):
        mending.restore_item(duplicate)
