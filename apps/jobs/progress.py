"""Where each item of a job stands, and what is to be done next."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef

from apps.calculations.procedure import all_procedures
from apps.datasheets.models import DataSheet, State
from apps.instruments.models import Job, JobItem
from apps.reports.models import Report, ReportPart

RECEIVED, AT_THE_BENCH, WAITING, REPORTED = "Received", "At the bench", "Submitted", "Reported"


@dataclass
class Line:
    line: JobItem
    sheets: list[DataSheet] = field(default_factory=list)  # drafts and submitted ones, oldest first
    reports: list[Report] = field(default_factory=list)

    @property
    def drafts(self) -> list[DataSheet]:
        return [sheet for sheet in self.sheets if sheet.is_draft]

    @property
    def valid_reports(self) -> list[Report]:
        return [report for report in self.reports if report.state == "valid"]

    @property
    def state(self) -> str:
        if self.sheets:
            return AT_THE_BENCH if self.drafts else WAITING
        return REPORTED if self.valid_reports else RECEIVED

    @property
    def tone(self) -> str:
        return {RECEIVED: "discarded", WAITING: "submitted", REPORTED: "pass"}.get(
            self.state, "draft"
        )

    @property
    def is_begun(self) -> bool:
        """An inspection alone is no calibration."""
        own = [sheet for sheet in self.sheets if sheet.form.procedure.calibrates]
        return bool(own) or any(report.is_of_a_calibration for report in self.valid_reports)  # type: ignore[attr-defined]


def lines_of(jobs: Sequence[Job], *, whole: bool = False) -> dict[int, list[Line]]:
    """By job, in three queries. `whole` loads the sheets' entries and outcomes too."""
    lines = {
        (line.job_id, line.item_id): Line(line)
        for line in JobItem.objects.filter(job__in=jobs).select_related("item")
    }
    in_hand = DataSheet.objects.filter(job__in=jobs, state__in=(State.DRAFT, State.SUBMITTED))
    heavy = () if whole else ("entries", "document", "outcome", "findings")
    for sheet in in_hand.defer(*heavy).order_by("id"):
        if found := lines.get((sheet.job_id or 0, sheet.item_id)):
            sheet.item, sheet.job = found.line.item, next(j for j in jobs if j.pk == sheet.job_id)
            found.sheets.append(sheet)
    calibrating = [name for name, one in all_procedures().items() if one.calibrates]
    calibrations = ReportPart.objects.filter(
        report=OuterRef("pk"), sheet__procedure__in=calibrating
    )
    issued = Report.objects.filter(job__in=jobs).light().order_by("id")
    for report in issued.annotate(is_of_a_calibration=Exists(calibrations)):
        if found := lines.get((report.job_id or 0, report.item_id)):
            found.reports.append(report)
    by_job: dict[int, list[Line]] = defaultdict(list)
    for (job_id, _), line in lines.items():
        by_job[job_id].append(line)
    return by_job


def unfinished(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if line.state != REPORTED or not line.is_begun]


def in_words(lines: Sequence[Line]) -> str:
    """As in "2 at the bench, 4 reported"."""
    counts = Counter(line.state for line in lines)
    states = (RECEIVED, AT_THE_BENCH, WAITING, REPORTED)
    return ", ".join(f"{counts[s]} {s.lower()}" for s in states if counts[s]) or "No items yet"
