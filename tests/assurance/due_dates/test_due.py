import datetime
import io

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.assurance.due_dates.due import item_due_date, standards_due
from apps.assurance.due_dates.reminders import remind
from apps.assurance.histories.item_history import item_history
from apps.mail.models import Message
from apps.standards.intervals import add_months
from apps.standards.models import Standard
from tests.mail.mail_server import mail_server  # noqa: F401

day = datetime.date.fromisoformat


def calibrated(lab, *dates, months=12, serial="1", **fields):
    item = lab.add_item("flask", serial, nominal="1 L", interval_months=months, **fields)
    for date in dates:
        item.earlier_results.create(date=date, value="1 L")
    return item


def due_in(lab, days, **fields):
    """Four years back is the same day of the year, even from 29 February."""
    return calibrated(lab, add_months(lab.days_ago(-days), -48), months=48, **fields)


@pytest.mark.parametrize(
    ("dates", "months", "due"),
    [
        (["2024-02-29"], 12, "2025-02-28"),
        (["2024-02-29"], 48, "2028-02-29"),
        (["2023-08-31"], 6, "2024-02-29"),
        (["2023-12-31"], 1, "2024-01-31"),
        (["2024-06-01", "2021-01-01"], 12, "2025-06-01"),
        (["2024-06-01"], None, None),
        ([], 12, None),
    ],
)
def test_the_due_date(lab, dates, months, due):
    assert item_due_date(calibrated(lab, *map(day, dates), months=months)) == (due and day(due))


def test_it_follows_the_latest_report_that_stands(lab, flask_sheet, quick_pdfs):
    item = flask_sheet.item
    item.interval_months = 12
    item.save()
    report = lab.issue(flask_sheet)
    item.earlier_results.create(date=day("2020-03-01"), value="2 L")
    assert item_due_date(item) == add_months(flask_sheet.test_date, 12)
    lab.withdraw(report, "Another flask")
    assert item_due_date(item) == day("2021-03-01")


def test_a_report_that_calibrates_nothing_sets_no_due_date_and_no_history(lab, quick_pdfs):
    document = lab.example("field/nbsir-77-1214-clingage")
    measure = lab.add_item("test-measure", "1", nominal="5 gal", interval_months=12)
    measure.earlier_results.create(date=day("2020-03-01"), value="5 gal")
    lab.issue(lab.draft(document, measure))
    assert item_due_date(measure) == day("2021-03-01")
    assert [len(history.entries) for history in item_history(measure)] == [1]


def test_a_standard_follows_its_latest_certificate_by_date(lab):
    def codes():
        return [one.standard.code for one in standards_due(lab.today, lab.days_ago(-30))]

    dates = {"date": lab.days_ago(2000), "due": lab.days_ago(1600)}
    Standard.objects.get(code="S").certificates.create(number="Old", issuer="A", **dates)
    assert codes() == ["T-3"]
    Standard.objects.filter(code="T-3").update(out_of_service="Broken")
    assert codes() == []


def test_an_evening_on_31_december_in_los_angeles_belongs_to_that_year(lab, client_of, monkeypatch):
    lab.laboratory.time_zone = "America/Los_Angeles"
    lab.laboratory.save()
    calibrated(lab, day("2019-12-31"), serial="today")
    calibrated(lab, day("2020-01-01"), serial="tomorrow")
    evening = datetime.datetime(2021, 1, 1, 4, tzinfo=datetime.UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: evening)
    home = client_of(lab.technician).get("/").text
    assert (home.count("Due soon"), home.count("Overdue")) == (2, 0)
    remind(days=0)
    assert "no. today: due on 2020-12-31\n\n" in Message.objects.get().body


def test_each_due_date_is_mailed_once_and_only_to_its_owner(lab, mail_server):  # noqa: F811
    def run():
        call_command("remind", stdout=io.StringIO(), stderr=(complaints := io.StringIO()))
        return complaints.getvalue()

    silent = lab.add_customer("No address")
    due_in(lab, 30, serial="soon")
    due_in(lab, 31, serial="later")
    due_in(lab, -91, serial="gone")
    lab.add_job(due_in(lab, 5, serial="here"))
    due_in(lab, 3, serial="theirs", customer=silent)
    assert "no e-mail address for No address" in run()
    run()
    bodies = {message.to: message.body for message in Message.objects.all()}
    assert len(mail_server.received) == len(bodies) == 2
    assert [line for line in bodies[lab.customer_login.email].splitlines() if "no. " in line] == [
        f"- Flask, 1 L, no. soon: due on {lab.days_ago(-30)}"
    ]
    assert f"T-3 (Thermometer): was due on {lab.days_ago(20)}" in bodies[lab.supervisor.email]

    silent.email = "found@customer.example"
    silent.save()
    run()
    assert len(mail_server.received) == 3
    assert "no. theirs" in Message.objects.get(to=silent.email).body


def test_the_next_due_date_gets_its_own_reminder(lab):
    item = due_in(lab, 5)
    assert remind().entries == 2
    item.earlier_results.create(date=add_months(lab.days_ago(-20), -48), value="1 L")
    assert (remind().entries, remind().entries) == (1, 0)


@pytest.mark.parametrize("route", ["home", "due-items"])
def test_more_due_items_cost_no_more_queries(lab, client_of, route):
    client, counts = client_of(lab.technician), []
    client.get(reverse(route))
    for serial in ("first", "second", "third"):
        due_in(lab, 5, serial=serial, customer=lab.add_customer(serial))
        with CaptureQueriesContext(connection) as queries:
            assert f"no. {serial}" in client.get(reverse(route)).text
        counts.append(len(queries))
    assert len(set(counts)) == 1


def test_a_new_owner_is_not_told_of_an_earlier_owners_calibration(lab):
    item = due_in(lab, 5, serial="sold")
    item.customer = lab.add_customer("Buyer")
    item.customer.email = "buyer@customer.example"
    item.customer.save()
    item.save()
    remind()
    assert not Message.objects.filter(body__contains="no. sold").exists()
