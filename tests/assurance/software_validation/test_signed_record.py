"""Whatever a page shows of a report, changed behind the triggers, is noticed."""

import copy
import datetime
import hashlib
import uuid

import pytest

from apps.assurance.software_validation.replay import replay_reports
from apps.records.models import Change
from apps.reports import signing
from apps.reports.dcc.certificate import DIGEST
from apps.reports.keys import make_key
from apps.reports.models import Report
from apps.reports.rendering import report_pdf
from tests.reports.trust import with_a_flipped_byte, with_an_appended_edit

from .test_verify import behind_the_triggers, tamper

NAMED = {
    ("issued",): "date of issue",
    ("number",): "number",
    ("parts", 0, "test_date"): "first date of test",
    ("approver", "name"): "approver",
    ("approver", "title"): "approver's title",
    ("laboratory", "name"): "laboratory",
    ("customer", "name"): "customer",
    ("customer", "address"): "customer's address",
    ("technicians", 0): "technician",
    ("item", "serial"): "serial number",
    ("job", "purchase_order"): "purchase order",
    ("due",): "due date",
}


def differences():
    return next(replay_reports()).differences


def changed(content, path):
    content = node = copy.deepcopy(content)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = "2001-02-03"
    return content


@pytest.mark.parametrize("has_digest", [True, False], ids=["now", "as in 1.0.0"])
def test_the_frozen_content(lab, flask_sheet, monkeypatch, has_digest):
    if not has_digest:
        monkeypatch.setattr("apps.reports.dcc.certificate.content_digest", lambda content: "")
    report = lab.issue(flask_sheet)
    assert (DIGEST.encode() in bytes(report.xml), differences()) == (has_digest, [])
    for path, name in NAMED.items():
        tamper(report, content=changed(report.content, path))
        assert f"Its {name} was signed as" in differences()[0]
    if has_digest:
        tamper(report, content=changed(report.content, ("parts", 0, "standards", 0, "due")))
        assert differences() == ["Its frozen content is not the one that was signed."]
    tamper(report, content=report.content, token=uuid.uuid4())
    assert differences() == ["The address of its public page is not the one that it prints."]
    tamper(report, token=report.token, issued_at=report.issued_at - datetime.timedelta(9))
    assert "It was issued at" in differences()[0]


def test_a_forged_pdf_with_its_hash_and_history_put_right(lab, flask_sheet):
    report = lab.issue(flask_sheet)
    pdf, unsigned = bytes(report.pdf), report_pdf(report.content, bytes(report.xml))
    for forged, said in (
        (with_a_flipped_byte(pdf), "no valid signature"),
        (with_an_appended_edit(pdf), "no valid signature"),
        (unsigned, "no valid signature"),
        (signing.sign_pdf(unsigned, make_key("Another"), "Approved"), "another key"),
    ):
        tamper(report, pdf=forged, sha256=hashlib.sha256(forged).hexdigest())
        with behind_the_triggers():
            Change.objects.filter(table=Report._meta.db_table).delete()
        (found,) = differences()
        assert said in found
