"""The customer is told of each report that is issued, amended or withdrawn."""

from apps.mail.letters import letter
from apps.mail.outbox import queue_mail
from apps.mail.recipients import addresses_of
from apps.reports.models import Report


def tell_of_issue(report: Report) -> None:
    replaced = report.replaces
    if replaced is None:
        _tell(report, "issued")
    elif replaced.customer_id == report.customer_id:
        _tell(report, "amended")
    else:
        # The amendment put the customer right. Neither may learn of the other.
        _tell(replaced, "superseded")
        _tell(report, "issued")


def tell_of_withdrawal(report: Report) -> None:
    _tell(report, "withdrawn")


def _tell(report: Report, event: str) -> None:
    if customer := report.customer:
        subject, body = letter(f"portal/letters/{event}.txt", report=report)
        queue_mail(addresses_of(customer), subject, body, f"report:{report.pk}:{event}")
