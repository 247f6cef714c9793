"""The customer is told of each report that is issued, amended or withdrawn."""

import datetime

from django.utils import timezone

from apps.datasheets.models import State
from apps.instruments.models import Job
from apps.mail.letters import letter
from apps.mail.models import Message
from apps.mail.models import State as MailState
from apps.mail.outbox import queue_mail
from apps.mail.recipients import addresses_of
from apps.reports.models import Report

WAIT_FOR_THE_NEXT = datetime.timedelta(minutes=10)


def tell_of_issue(report: Report) -> None:
    replaced = report.replaces
    if replaced is None and report.job:
        _tell_with_its_job(report, report.job)
    elif replaced is None:
        _tell(report, "issued")
    elif report.content["amendment"]["same_customer"]:
        _tell(report, "amended")
    else:
        # The amendment put the customer right. Neither may learn of the other.
        _tell(replaced, "superseded")
        _tell(report, "issued")


def _tell_with_its_job(report: Report, job: Job) -> None:
    """One message for all that a supervisor approves at a sitting.

    While more of the job waits for approval, the message is held back, and the next report joins
    it. It is in the outbox all along, so it also goes if the approvals stop half way.
    """
    if report.customer is None:
        return
    is_last = not job.sheets.filter(state=State.SUBMITTED).exists()
    leaves = timezone.now() + (datetime.timedelta(0) if is_last else WAIT_FOR_THE_NEXT)
    of_the_job = f"job:{job.pk}:{report.customer.pk}:from-report:"
    held = Message.objects.select_for_update(skip_locked=True).filter(
        once_key__startswith=of_the_job,
        state=MailState.WAITING,
        attempts=0,
        next_attempt__gt=timezone.now(),
    )
    joined = {message.to: message for message in held}
    for address in {address.strip().lower() for address in addresses_of(report.customer)}:
        key = joined[address].once_key if address in joined else f"{of_the_job}{report.pk}"
        first = int(key.removeprefix(of_the_job))
        issued = Report.objects.filter(
            job=job, customer=report.customer, replaces=None, pk__gte=first
        )
        reports = list(issued.standing().light().order_by("id"))
        template = "issued" if len(reports) == 1 else "issued_together"
        subject, body = letter(
            f"portal/letters/{template}.txt", report=report, reports=reports, job=job
        )
        queue_mail(address, subject, body, key)
        Message.objects.filter(once_key=key, to=address).update(
            subject=" ".join(subject.split()), body=body.strip(), next_attempt=leaves
        )


def tell_of_withdrawal(report: Report) -> None:
    _tell(report, "withdrawn")


def _tell(report: Report, event: str) -> None:
    if customer := report.customer:
        subject, body = letter(f"portal/letters/{event}.txt", report=report)
        queue_mail(addresses_of(customer), subject, body, f"report:{report.pk}:{event}")
