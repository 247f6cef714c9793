"""Raising a doubt about an issued report, and recording a supervisor's decision on it."""

import hashlib
from collections.abc import Collection, Sequence

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.datasheets.workflow import is_comment, is_supervisor
from apps.records.access import refuse_if
from apps.reports.models import Report, ReportQuerySet

from .models import Doubt
from .models.doubts import DoubtQuerySet


def raise_doubt(
    report_id: int,
    key: str,
    cause: str,
    values: Sequence[Sequence[str]] = (),
    flips: Sequence[str] = (),
) -> Doubt:
    """The same `key` for the same report is the same doubt, whether or not it was decided."""
    found = {"cause": cause, "values": list(values), "flips": list(flips)}
    return Doubt.objects.get_or_create(report_id=report_id, key=_digest(key), defaults=found)[0]


def raise_doubts(reports: ReportQuerySet, key: str, cause: str) -> None:
    """One doubt about each of the `reports` that stands."""
    ids = reports.standing().order_by("pk").values_list("pk", flat=True)
    doubts = [Doubt(report_id=pk, key=_digest(key), cause=cause) for pk in ids]
    Doubt.objects.bulk_create(doubts, batch_size=1000, ignore_conflicts=True)


def open_doubts(key: str) -> DoubtQuerySet:
    return Doubt.objects.open().filter(key=_digest(key))


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def to_judge() -> DoubtQuerySet:
    """An amendment or a withdrawal settles a report's doubts."""
    return Doubt.objects.open().filter(report__in=Report.objects.standing())


def to_carry_out() -> DoubtQuerySet:
    """Decided against, and still valid."""
    against = (Doubt.Decision.AMEND, Doubt.Decision.WITHDRAW)
    return Doubt.objects.filter(decision__in=against, report__in=Report.objects.standing())


@transaction.atomic
def decide(doubt_ids: Collection[int], person: Person, decision: str, reason: str) -> int:
    """Returns how many of them were still open."""
    refuse_if(
        is_supervisor(person),
        None if doubt_ids else "Tick the reports that the decision is for.",
        None if decision in Doubt.Decision.values else "Choose a decision.",
        is_comment(reason, "Give the reason for the decision."),
    )
    return (
        Doubt.objects.open()
        .filter(pk__in=doubt_ids)
        .update(
            decision=decision, reason=reason.strip(), decided_by=person, decided_at=timezone.now()
        )
    )
