import io
import re
import zipfile

import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from apps.datasheets import workflow
from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item
from apps.mail.models import Message
from apps.records.access import Refused
from apps.reports.models import Report
from apps.standards.models import Standard
from tests.pages import pdf_pages, pdf_text

PASSWORD = "a long bench password"


@pytest.fixture
def supervisor(lab, client_of):
    lab.supervisor.set_password(PASSWORD)
    lab.supervisor.save()
    return client_of(lab.supervisor)


def permits(client, job, password=PASSWORD):
    url = reverse("job-review", args=[job.pk])
    ticks = [row["tick"] for row in client.get(url).context["rows"] if row["tick"]]
    return client.post(url, {"report": ticks, "password": password}).json()


def approve(client, job, permit):
    return client.post(reverse("job-approve", args=[job.pk]), {"permit": permit}).json()


def test_finished_rows_go_together_with_one_reason(lab, drafts, client_of):
    warm = [
        lab.retype(sheet, {"air.0.temperature": "23.4", "air.1.temperature": "23.4"})
        for sheet in drafts[:2]
    ]
    lab.retype(drafts[2], {"runs.1.filled": ""})
    client, url = client_of(lab.technician), reverse("job-submit", args=[drafts[0].job_id])
    page = client.get(url)
    assert page.text.count('name="reason-environment"') == 1
    assert [row.sheet for row, _ in page.context["finished"]] == warm
    form = {f"version-{sheet.pk}": sheet.version for sheet in warm}
    assert "was not submitted. Give a reason" in client.post(url, form).text
    client.post(
        url, form | dict.fromkeys(re.findall(r'name="(reason-.+?)"', page.text), "A warm day")
    )
    submitted = DataSheet.objects.filter(state="submitted")
    assert [{f["reason"] for f in s.findings if f["code"] == "environment"} for s in submitted] == [
        {"A warm day"}
    ] * 2


def test_one_failure_leaves_the_others_issued_without_a_gap(lab, drafts, supervisor, quick_pdfs):
    (job,) = {lab.submit(sheet).job for sheet in drafts}
    assert "not your password" in permits(supervisor, job, "wrong")["message"]
    first, second, third = permits(supervisor, job)["permits"]
    Item.objects.filter(serial="F2").update(maker="Changed meanwhile")
    issued = approve(supervisor, job, first)
    assert "records changed" in approve(supervisor, job, second)["message"]
    approve(supervisor, job, third)
    assert approve(supervisor, job, first) == issued  # its answer was lost, and it is sent again
    assert list(Report.objects.order_by("id").values_list("sequence", "item__serial")) == [
        (1, "F1"),
        (2, "F3"),
    ]


def test_every_guard_holds_and_a_permit_is_one_logins(lab, drafts, supervisor, client_of):
    job = lab.submit(drafts[0]).job
    (permit,) = permits(supervisor, job)["permits"]
    assert "password is needed" in approve(client_of(lab.supervisor), job, permit)["message"]
    assert "password is needed" in approve(supervisor, job, permit[:-2])["message"]
    Standard.objects.filter(code="S").update(out_of_service="Dropped")
    assert "out of service" in approve(supervisor, job, permit)["message"]
    assert "Tick the reports" in permits(supervisor, job)["message"]
    assert not Report.objects.exists()


def test_the_customer_gets_one_mail_even_if_the_approvals_stop(lab, drafts, quick_pdfs):
    waiting = [lab.submit(sheet) for sheet in drafts]
    numbers = [lab.issue(sheet).number for sheet in waiting[:2]]
    held = Message.objects.get()
    assert held.next_attempt > timezone.now()
    assert [number in held.body for number in numbers] == [True, True]
    last = lab.issue(waiting[2])
    message = Message.objects.get()
    assert message.next_attempt <= timezone.now()
    assert message.subject.startswith("3 reports of job T-1001")
    assert f"{last.number}: Flask, 2000 mL, no. F3" in message.body


def test_delivery_holds_the_valid_reports_and_labels_only_those_that_pass(lab, drafts, client_of):
    Item.objects.filter(serial="F2").update(tolerance="0.1 mL", maker="Seraphin")
    failing = lab.retype(drafts[1], {"instrument.tolerance": "0.1 mL"})
    reports, job, client = (
        [lab.issue(drafts[0]), lab.issue(failing)],
        failing.job,
        client_of(lab.technician),
    )

    def get(route):
        return client.get(reverse(route, args=[job.pk]))

    names = zipfile.ZipFile(io.BytesIO(b"".join(get("job-archive").streaming_content))).namelist()
    assert [name for name in names if name.endswith(".pdf")] == [
        f"valid/{r.number}.pdf" for r in reports
    ]
    printed = get("job-print").content
    assert pdf_pages(printed) == [page for report in reports for page in pdf_pages(report.pdf)]
    assert not PdfReader(io.BytesIO(printed)).get_fields()  # no signature that would not validate
    (labels,) = pdf_pages(get("job-labels").content)
    assert [report.number in labels for report in reports] == [True, False]
    summary = pdf_text(get("job-summary").content)
    for words in ("Seraphin", reports[1].headline, "No report has been issued"):
        assert words in summary

    ship = reverse("job-ship", args=[job.pk])
    assert "The work on 1 item is not finished" in client.post(ship).text
    assert (
        "shipped with 1 item that has no report"
        in client.post(ship, {"anyway": ""}, follow=True).text
    )


def test_a_later_warning_reaches_the_approver_unexplained(lab, flask_sheet, supervisor, quick_pdfs):
    """As a program of 1.0.0 submits: it knows nothing of the last calibration."""
    flask_sheet.item.earlier_results.create(
        date=lab.days_ago(400),
        quantity="Volume contained at 20 °C",
        value="2000.10 mL",
        expanded_uncertainty="0.09 mL",
    )
    sheet = lab.retype(flask_sheet, {"air.0.temperature": "23.4", "air.1.temperature": "23.4"})
    warnings = workflow.warnings_by_code(evaluate(sheet, lab.today))
    assert "0.6" in warnings["differs-from-last-calibration"][0]
    with pytest.raises(Refused, match="environment"):
        workflow.submit(sheet, lab.technician, sheet.version, {})
    sheet = workflow.submit(sheet, lab.technician, sheet.version, {"environment": "Warm"})
    with pytest.raises(Refused, match="warning without a reason"):
        lab.issue(sheet)
    assert "Unexplained warnings" in supervisor.get(reverse("review", args=[sheet.pk])).text
    form = {f"reason-{code}": "It was repaired." for code in warnings} | {"version": sheet.version}
    supervisor.post(reverse("sheet-explain", args=[sheet.pk]), form)
    reasons = {f["code"]: f.get("reason") for f in lab.issue(sheet).content["parts"][0]["findings"]}
    assert (reasons["environment"], reasons["differs-from-last-calibration"]) == (
        "Warm",
        "It was repaired.",
    )


def test_a_result_is_held_against_the_last_report_unless_it_is_as_left(
    lab, flask_sheet, quick_pdfs
):
    lab.issue(flask_sheet)
    document = lab.example("glassware/sop14-as-printed")
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    again = lab.draft(document, flask_sheet.item, picks=picks, days_ago=0)

    def is_questioned(**typed):
        nonlocal again
        again = lab.retype(again, typed)
        return "differs-from-last-calibration" in workflow.warnings_by_code(
            evaluate(again, lab.today)
        )

    assert not is_questioned()
    assert is_questioned(**{"runs.0.filled": "2649.047", "runs.1.filled": "2661.665"})
    assert not is_questioned(_stage="as-left")
