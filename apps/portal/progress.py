"""Where a job stands, in a customer's words. Nothing here shows a result before it is issued."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import F, Q
from django.db.models.functions import Coalesce

from apps.datasheets.models import DataSheet, State
from apps.instruments.models import Item, Job, JobItem
from apps.reports.models import Report

_KEPT_ITEM = Coalesce("item__merged_into", "item")  # a merged duplicate counts as its original


class Stage(NamedTuple):
    words: str
    tone: str
    step: int  # of the four from receipt to report


RECEIVED = Stage("Received", "discarded", 1)
MEASURING = Stage("Being calibrated", "draft", 2)
CHECKING = Stage("Results being checked", "draft", 3)
REPORTED = Stage("Report issued", "pass", 4)
WITHDRAWN = Stage("Report withdrawn", "withdrawn", 0)
NOT_CALIBRATED = Stage("Sent back without a report", "discarded", 0)


class Line(NamedTuple):
    item: Item
    stage: Stage
    reports: list[Report]
    condition: str


class Progress(NamedTuple):
    job: Job
    lines: list[Line]

    @property
    def reported(self) -> int:
        return sum(line.stage is REPORTED for line in self.lines)


def progress_of(jobs: Iterable[Job]) -> list[Progress]:
    """Three queries, however many jobs and items."""
    by_id = {job.pk: job for job in jobs}
    in_hand: dict[tuple[int | None, int], set[str]] = defaultdict(set)
    sheets = DataSheet.objects.filter(job__in=by_id, state__in=[State.DRAFT, State.SUBMITTED])
    sheets = sheets.filter(correction=None)  # an amendment is no new calibration
    for job_id, item_id, state in sheets.values_list("job", _KEPT_ITEM, "state"):
        in_hand[job_id, item_id].add(state)
    reports: dict[tuple[int | None, int], list[Report]] = defaultdict(list)
    is_theirs = Q(customer=F("job__customer")) | Q(customer__merged_into=F("job__customer"))
    issued = Report.objects.filter(is_theirs, job__in=by_id).present_first()
    for report in issued.light().annotate(kept_item=_KEPT_ITEM):
        reports[report.job_id, vars(report)["kept_item"]].append(report)
    lines = defaultdict(list)
    for line in JobItem.objects.filter(job__in=by_id).select_related("item"):
        key = line.job_id, line.item.merged_into_id or line.item_id
        stage = _stage(by_id[line.job_id], in_hand[key], {report.state for report in reports[key]})
        lines[line.job_id].append(Line(line.item, stage, reports[key], line.condition))
    return [Progress(job, lines[job.pk]) for job in by_id.values()]


def _stage(job: Job, sheets: set[str], reports: set[str]) -> Stage:
    if State.DRAFT in sheets and not job.shipped:
        return MEASURING
    if State.SUBMITTED in sheets:
        return CHECKING
    if "valid" in reports:
        return REPORTED
    if sheets:
        return CHECKING  # the item has left, and its sheet is still being written up
    if reports:
        return WITHDRAWN
    return NOT_CALIBRATED if job.shipped else RECEIVED
