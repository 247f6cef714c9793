import datetime
import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import DatabaseError, connection, transaction
from django.urls import reverse
from django.utils import timezone

from apps.datasheets import workflow
from apps.records.access import Refused
from apps.records.history import history_url
from apps.reports.approval import approve
from apps.reports.models import Report
from apps.standards.models import Standard
from tests.pages import type_into

from .conftest import PASSWORD


def another(lab, sheet, **options):
    return lab.draft(lab.example("glassware/sop14-as-printed"), sheet.item, sheet.job, **options)


def test_whoever_changed_a_reading_cannot_approve(lab, flask_sheet, client_of):
    type_into(client_of(lab.supervisor), flask_sheet, {"runs.0.empty": "654.730"})
    with pytest.raises(Refused, match="another supervisor"):
        lab.issue(flask_sheet)


def test_a_technician_cannot_approve(lab, flask_sheet):
    sheet = lab.submit(flask_sheet)
    with pytest.raises(Refused, match="Only a supervisor"):
        approve({sheet.pk: sheet.version}, lab.technician)


def test_self_approval_needs_the_setting_and_shows_in_the_history(lab, flask_sheet, client_of):
    sheet = workflow.submit(flask_sheet, lab.supervisor, flask_sheet.version, {})
    with pytest.raises(Refused, match="another supervisor"):
        lab.issue(sheet)
    lab.laboratory.allow_self_approval = True
    lab.laboratory.save()
    assert lab.issue(sheet).self_approved
    assert "Self-approved" in client_of(lab.supervisor).get(history_url(sheet)).text


def test_only_the_version_that_was_reviewed_is_approved(lab, flask_sheet):
    reviewed = lab.submit(flask_sheet)
    lab.submit(workflow.return_sheet(reviewed, lab.supervisor, "Again"))
    with pytest.raises(Refused, match="changed after you opened"):
        lab.issue(reviewed)


def test_a_certificate_voided_while_the_sheet_waited_stops_approval(lab, flask_sheet):
    sheet = lab.submit(flask_sheet)
    Standard.objects.get(code="S").certificates.update(voided="Recalled")
    with pytest.raises(Refused, match="records changed after submission"):
        lab.issue(sheet)


def test_approvals_at_once_give_no_gap_and_no_duplicate(transactional_db, lab, flask_sheet):
    sheets = [lab.submit(another(lab, flask_sheet)) for _ in range(3)]
    start = threading.Barrier(6)

    def click(sheet):
        start.wait()
        try:
            return approve({sheet.pk: sheet.version}, lab.supervisor).number
        except Refused:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        numbers = sorted(filter(None, pool.map(click, sheets * 2)))
    assert numbers == [f"S-{lab.today.year}-000{n}" for n in (1, 2, 3)]


@pytest.mark.parametrize("step", ["approval.report_pdf", "signing.sign_pdf"])
def test_a_failure_issues_nothing_and_spends_no_number(lab, flask_sheet, monkeypatch, step):
    sheet = lab.submit(flask_sheet)
    with monkeypatch.context() as patch, pytest.raises(Refused, match="no number was spent"):
        patch.setattr(f"apps.reports.{step}", lambda *_, **__: 1 / 0)
        lab.issue(sheet)
    sheet.refresh_from_db()
    assert (sheet.state, Report.objects.count()) == ("submitted", 0)
    assert lab.issue(sheet).number.endswith("-0001")


def test_numbers_follow_the_laboratorys_own_year(lab, flask_sheet, monkeypatch):
    lab.laboratory.time_zone, lab.laboratory.first_report_number = "America/Los_Angeles", 41
    lab.laboratory.save()
    year, numbers = lab.today.year, []
    for hour in (7, 9):  # 23:00 on 31 December and 01:00 on 1 January, in Los Angeles
        moment = datetime.datetime(year + 1, 1, 1, hour, tzinfo=datetime.UTC)
        monkeypatch.setattr(timezone, "now", lambda moment=moment: moment)
        numbers.append(lab.issue(another(lab, flask_sheet)).number)
    assert numbers == [f"S-{year}-0041", f"S-{year + 1}-0001"]


def test_postgres_refuses_any_change_to_an_issued_report(lab, flask_sheet):
    lab.withdraw(lab.issue(flask_sheet), "Cracked")
    connection.check_constraints()
    for sql in (
        "UPDATE reports_report SET pdf = 'x'",
        "DELETE FROM reports_report",
        "TRUNCATE reports_report CASCADE",
        "DELETE FROM reports_reportpart",
        "DELETE FROM reports_withdrawal",
        "UPDATE datasheets_datasheet SET state = 'draft'",
    ):
        with (
            pytest.raises(DatabaseError, match="Cannot"),
            transaction.atomic(),
            connection.cursor() as c,
        ):
            c.execute(sql)
    report = Report.objects.get()
    assert hashlib.sha256(report.pdf).hexdigest() == report.sha256


def test_a_calibration_of_our_own_standard_becomes_its_certificate(lab):
    document = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "own", document, customer=None, interval_months=24)
    standard = Standard.objects.create(kind="prover", code="F-2", nominal="2 L", item=flask)
    report = lab.issue(lab.draft(document, flask))
    certificate = standard.certificate_on(lab.today)
    assert (certificate.number, certificate.source.report) == (report.number, report)
    assert float(certificate.values["volume"].removesuffix(" mL")) == pytest.approx(
        2000.708727, abs=2e-5
    )
    assert certificate.due.year == certificate.date.year + 2


def test_sheets_of_two_items_cannot_share_a_report(lab, flask_sheet):
    document = lab.example("glassware/sop14-as-printed")
    with pytest.raises(Refused, match="one item in one job"):
        lab.issue(flask_sheet, lab.draft(document, lab.add_item("flask", "2", document)))


def post_approval(client, sheet, **more):
    form = {"decision": "approve", f"version-{sheet.pk}": sheet.version} | more
    return client.post(reverse("review", args=[sheet.pk]), form)


def test_approving_asks_for_the_password_again(lab, flask_sheet, supervisor):
    sheet = lab.submit(flask_sheet)
    assert "Enter your password" in post_approval(supervisor, sheet).text
    assert "not your password" in post_approval(supervisor, sheet, password="wrong").text
    assert not Report.objects.exists()
    assert post_approval(supervisor, sheet, password=PASSWORD).status_code == 302
    assert Report.objects.get().approved_by == lab.supervisor


def test_wrong_passwords_at_approval_are_throttled(lab, flask_sheet, supervisor, settings):
    settings.AXES_ENABLED, settings.AXES_FAILURE_LIMIT = True, 2
    sheet = lab.submit(flask_sheet)
    for _ in range(2):
        post_approval(supervisor, sheet, password="wrong")
    assert post_approval(supervisor, sheet, password=PASSWORD).status_code == 429
    assert not Report.objects.exists()


def test_only_the_demos_people_approve_without_a_password(lab, flask_sheet, client_of, settings):
    sheet, client, settings.DEMO = lab.submit(flask_sheet), client_of(lab.supervisor), True
    assert "Enter your password" in post_approval(client, sheet).text
    lab.laboratory.is_sample = True
    lab.laboratory.save()
    assert "sample people have none" in client.get(reverse("review", args=[sheet.pk])).text
    assert post_approval(client, sheet).status_code == 302


def test_as_found_and_as_left_are_reviewed_together_unless_unticked(lab, flask_sheet, supervisor):
    found, left = (
        lab.submit(another(lab, flask_sheet, entries={"_stage": stage}))
        for stage in ("as-found", "as-left")
    )
    url = reverse("review", args=[found.pk])
    assert f"version-{left.pk}" in supervisor.get(url).text
    assert f"version-{left.pk}" not in supervisor.get(url, {"with": ""}).text
