"""What the server makes of a balance's readings, as the sheet changes afterwards."""

import uuid

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from apps.datasheets.drafts import Save, save_draft
from apps.datasheets.evaluation import evaluate
from apps.standards.models import Standard


@pytest.fixture
def send(lab, flask_sheet, client_of):
    client, balance = client_of(lab.technician), Standard.objects.get(code="B-5")

    def post(path, reading, **changes):
        sent = {"key": str(uuid.uuid4()), "path": path, "reading": reading, "balance": balance.pk}
        sent |= {"line": f"S S    {reading}", "taken_at": "2026-03-04T10:00:00Z"} | changes
        url = reverse("sheet-captures", args=[flask_sheet.pk])
        return client.post(url, {"captures": [sent]}, content_type="application/json")

    return post


def messages(lab, sheet, code):
    return [one["message"] for one in evaluate(sheet, lab.today).findings if one["code"] == code]


def words_of(response):
    return " ".join(strip_tags(response.text.replace("<td", " <td")).split())


def test_a_reading_that_is_typed_over_is_shown_to_the_approver(lab, flask_sheet, send, client_of):
    send("runs.0.empty", "654.729 g")
    send("runs.0.filled", "2648.747 g")
    sheet = lab.retype(flask_sheet, {"runs.0.empty": "654.729 g", "runs.0.filled": "2648.747 g"})
    assert messages(lab, sheet, "reading-typed-over") == []

    sheet = lab.retype(sheet, {"runs.0.filled": "2648.750"})
    [message] = messages(lab, sheet, "reading-typed-over")
    assert "the balance sent 2648.747 g, and 2648.750 is typed over it" in message
    assert {one.path: one.replaced_by for one in sheet.captures.all()} == {
        "runs.0.empty": "",
        "runs.0.filled": "2648.750",
    }
    lab.submit(sheet)
    supervisor = client_of(lab.supervisor)
    review = words_of(supervisor.get(reverse("review", args=[sheet.pk])))
    assert "1 taken from the balance, and 7 typed" in review  # two runs of four weighings
    assert "2648.750 Typed over 2648.747 g" in review
    history = words_of(
        supervisor.get(reverse("record-history", args=[sheet._meta.db_table, sheet.pk]))
    )
    assert "S S 2648.747 g" in history


def test_a_capture_follows_its_row_when_an_earlier_one_is_removed(lab, flask_sheet, send):
    typed = {"runs.0.empty": "654.729 g", "runs.1.empty": "667.351 g"}
    for path, reading in typed.items():
        send(path, reading)
    sheet = lab.retype(flask_sheet, typed)
    removal = Save(sheet.entries, sheet.version, action="remove:runs.0")
    sheet = save_draft(sheet, lab.technician, removal)
    assert dict(sheet.captures.values_list("reading", "path")) == {
        "654.729 g": "",
        "667.351 g": "runs.0.empty",
    }
    assert messages(lab, sheet, "reading-typed-over") == []


def test_another_balance_than_the_sheets_is_a_warning(lab, flask_sheet, send):
    other = Standard.objects.create(kind="balance", code="B-9")
    send("runs.0.empty", "654.729 g", balance=other.pk)
    sheet = lab.retype(flask_sheet, {"runs.0.empty": "654.729 g"})
    [message] = messages(lab, sheet, "other-balance")
    assert "another balance than B-5" in message


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"line": "S S    654.792 g"}, "does not give 654.729 g"),
        ({"line": "S D    654.729 g"}, "not settled"),
        ({"balance": 10**9}, "not on record"),
        ({"taken_at": "yesterday"}, "not a balance's readings"),
    ],
)
def test_what_no_balance_sent_is_not_kept(flask_sheet, send, changes, cause):
    [refusal] = send("runs.0.empty", "654.729 g", **changes).json()["refused"]
    assert cause in refusal
    assert not flask_sheet.captures.exists()


def test_a_reading_sent_twice_is_kept_once_and_none_after_approval(lab, flask_sheet, send):
    key = str(uuid.uuid4())
    for _ in range(2):
        assert send("runs.0.empty", "654.729 g", key=key).json() == {"refused": []}
    lab.issue(lab.retype(flask_sheet, {"runs.0.empty": "654.729 g"}))
    assert send("runs.0.filled", "2648.747 g").status_code == 409
    assert flask_sheet.captures.count() == 1
