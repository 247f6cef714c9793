import pytest
from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.urls import reverse

from apps.accounts.models import Customer
from apps.records.history import history_url
from apps.records.models import Change
from tests.pages import type_into


def test_an_edit_shows_who_when_before_and_after(lab, client_of):
    client = client_of(lab.technician)
    client.post(reverse("customer-edit", args=[lab.customer.pk]), {"name": "Renamed Ltd"})
    change = Change.objects.latest("id")
    assert change.actor == lab.technician
    assert change.changes["name"] == ["Example Instruments Ltd (sample)", "Renamed Ltd"]
    page = client.get(history_url(lab.customer)).text
    assert "<td>Example Instruments Ltd (sample)</td><td>Renamed Ltd</td>" in page
    assert change.at.astimezone(lab.laboratory.zone).strftime("%Y-%m-%d %H:%M:%S") in page


def test_bulk_updates_and_raw_sql_are_recorded(lab):
    Customer.objects.update(phone="1")
    with connection.cursor() as cursor:
        cursor.execute("UPDATE accounts_customer SET phone = '2'")
    latest = Change.objects.order_by("-id")[:2]
    assert [c.changes for c in latest] == [{"phone": ["1", "2"]}, {"phone": [None, "1"]}]
    assert [c.actor for c in latest] == [None, None]


def test_a_changed_reading_is_recorded_alone(lab, flask_sheet, client_of):
    client = client_of(lab.supervisor)
    type_into(client, flask_sheet, {"runs.0.empty": "654.792"})
    change = Change.objects.filter(table="datasheets_datasheet").latest("id")
    assert change.changes == {"entries.runs.0.empty": ["654.729", "654.792"]}
    assert "Run 1, empty" in client.get(history_url(flask_sheet)).text


def test_a_password_never_reaches_the_history(lab):
    lab.technician.set_password("a long bench password")
    lab.technician.save()
    assert Change.objects.latest("id").changes == {"password": [None, "(not shown)"]}


@pytest.mark.parametrize("sql", ["UPDATE {} SET action = ''", "DELETE FROM {}", "TRUNCATE {}"])
def test_the_history_cannot_be_rewritten(lab, sql):
    with (
        pytest.raises(DatabaseError, match="Cannot"),
        transaction.atomic(),
        connection.cursor() as c,
    ):
        c.execute(sql.format("records_change"))


def test_every_record_is_tracked_or_frozen():
    """A table that holds no record of the laboratory's work says so with `untracked_because`."""
    loose = [
        model.__name__
        for model in apps.get_models()
        if model.__module__.startswith("apps.")
        and not hasattr(model, "untracked_because")
        and not {"history", "frozen"} & {t.name for t in getattr(model._meta, "triggers", [])}
    ]
    assert loose == []
