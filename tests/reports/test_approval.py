import datetime
import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import DatabaseError, connection, transaction
from django.utils import timezone

from apps.datasheets import workflow
from apps.records.access import Refused
from apps.records.history import history_url
from apps.reports import approval
from apps.reports.approval import approve
from apps.reports.models import Report
from apps.standards.models import Standard
from tests.pages import type_into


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


def test_a_failed_rendering_spends_no_number(lab, flask_sheet, monkeypatch):
    sheet = lab.submit(flask_sheet)
    with monkeypatch.context() as patch, pytest.raises(Exception):  # noqa: B017
        patch.setattr(approval, "report_pdf", lambda *_, **__: 1 / 0)
        lab.issue(sheet)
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


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE reports_report SET pdf = 'x'",
        "DELETE FROM reports_report",
        "TRUNCATE reports_report CASCADE",
        "DELETE FROM reports_reportpart",
        "UPDATE datasheets_datasheet SET state = 'draft'",
    ],
)
def test_postgres_refuses_any_change_to_an_issued_report(lab, flask_sheet, sql):
    lab.issue(flask_sheet)
    connection.check_constraints()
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
