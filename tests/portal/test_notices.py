import re

from django.test import Client

from apps.accounts.models import Person
from apps.instruments.models import Item, Job
from apps.mail.models import Message
from apps.mail.outbox import deliver_pending
from apps.reports.models import Report


def test_the_customer_hears_of_issue_amendment_and_withdrawal(
    lab, flask_sheet, mail_server, client_of
):
    lab.customer.email = "Customer@laboratory.example"  # the login's address, too
    lab.customer.save()
    gone = {"roles": ["customer"], "customer": lab.customer, "is_active": False}
    Person.objects.create_user("gone", name="Gone", email="gone@x.example", **gone)
    first = lab.issue(flask_sheet)
    Job.objects.update(purchase_order="R&D <7>")
    second = lab.amend(first, "The purchase order was wrong.")
    lab.withdraw(second, "The flask is cracked.")
    assert mail_server.received == []
    deliver_pending()
    assert mail_server.recipients == ["customer@laboratory.example"] * 3
    assert [message["Subject"].partition(":")[0] for message in mail_server.received] == [
        f"Report {first.number} is ready",
        f"Report {second.number} replaces {first.number}",
        f"Report {second.number} is withdrawn",
    ]
    issued, amended, withdrawn = (message.get_content() for message in mail_server.received)
    assert "Reason: The purchase order was wrong." in amended
    assert "Your purchase order: R&D <7>" in amended
    assert "Reason: The flask is cracked." in withdrawn
    assert "2000.7" not in issued + amended + withdrawn

    def first_link(text):
        return re.search(r"https?://[^/]+(\S+)", text)[1]

    assert "2000.709" in client_of(lab.customer_login).get(first_link(issued)).text
    assert "withdrawn" in Client().get(first_link(withdrawn)).text.lower()


def test_a_report_stands_while_the_mail_server_is_down(
    lab, flask_sheet, mail_server, django_capture_on_commit_callbacks
):
    mail_server.stop()
    with django_capture_on_commit_callbacks(execute=True):
        report = lab.issue(flask_sheet)
    assert Message.objects.get().attempts == 0  # the approval itself never called the server
    assert deliver_pending() == 0
    assert Report.objects.standing().get() == report
    mail_server.start()
    assert deliver_pending(early=True) == 1


def test_customers_who_were_mixed_up_do_not_learn_of_each_other(lab, flask_sheet):
    first = lab.issue(flask_sheet)
    right = lab.add_customer("Right")
    right.email = "right@x.example"
    right.save()
    Job.objects.update(customer=right), Item.objects.update(customer=right)
    second = lab.amend(first, "It named Example Instruments, and not Right.")
    _, to_former, to_right = Message.objects.order_by("id")
    assert (to_former.to, to_right.to) == ("customer@laboratory.example", "right@x.example")
    assert f"{first.number} is superseded" in to_former.subject
    assert "Right" not in to_former.body
    assert f"{second.number} is ready" in to_right.subject
    assert "Example Instruments" not in to_right.body
