from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.datasheets.models import DataSheet, State
from apps.records.triggers import frozen, tracked

from .issued import Report


class Amendment(models.Model):
    """The work towards the report that will replace `report`."""

    class Progress(models.TextChoices):
        OPEN = "open"
        ISSUED = "issued"
        ABANDONED = "abandoned"

    report = models.ForeignKey(Report, models.PROTECT, related_name="amendments")
    reason = models.TextField()
    progress = models.CharField(max_length=10, choices=Progress.choices, default=Progress.OPEN)
    opened_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField(auto_now_add=True)
    # Only where no sheet is corrected. Otherwise submitting the sheets submits the amendment.
    submitted_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["report"], condition=models.Q(progress="open"), name="one_open_amendment"
            )
        ]
        triggers = tracked(under=("reports_report", "report_id"), ignore=["opened_at"])

    def __str__(self) -> str:
        return f"Amendment of report {self.report.number}"

    def get_absolute_url(self) -> str:
        return reverse("amendment", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.progress == self.Progress.OPEN

    def corrected_sheets(self) -> dict[int, DataSheet]:
        """By the id of the sheet that each replaces. A discarded one replaces nothing."""
        kept = self.corrections.exclude(sheet__state=State.DISCARDED).select_related("sheet")
        return {correction.original_id: correction.sheet for correction in kept}

    def sheets(self) -> list[DataSheet]:
        """The sheets of the new report: the old ones, or their corrected copies."""
        corrected = self.corrected_sheets()
        parts = self.report.parts.select_related("sheet")
        return [corrected.get(part.sheet_id, part.sheet) for part in parts]


class Correction(models.Model):
    """`sheet` began as a copy of the approved `original`, which never changes."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="corrections")
    original = models.ForeignKey(DataSheet, models.PROTECT, related_name="+")
    sheet = models.OneToOneField(DataSheet, models.PROTECT, related_name="correction")

    class Meta:
        triggers = frozen()
