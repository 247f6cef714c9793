from collections.abc import Collection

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

    def added_sheets(self) -> list[DataSheet]:
        kept = self.additions.exclude(sheet__state=State.DISCARDED).select_related("sheet")
        return [addition.sheet for addition in kept]

    def new_sheets(self) -> list[DataSheet]:
        """Those that are approved with it."""
        return [*self.corrected_sheets().values(), *self.added_sheets()]

    def sheets(self) -> list[DataSheet]:
        """The sheets of the new report: the old ones or their corrected copies, and added ones."""
        corrected, added = self.corrected_sheets(), self.added_sheets()
        parts = self.report.parts.select_related("sheet")
        found = [sheet for sheet in added if sheet.entries.get("_stage") == "as-found"]
        kept = [corrected.get(part.sheet_id, part.sheet) for part in parts]
        return [*found, *kept, *(sheet for sheet in added if sheet not in found)]

    @classmethod
    def of_sheets(cls, sheet_ids: Collection[int]) -> "Amendment | None":
        """The one that these sheets were copied for, or have been added to."""
        added = cls.objects.filter(additions__sheet__in=sheet_ids, progress=cls.Progress.OPEN)
        return cls.objects.filter(corrections__sheet__in=sheet_ids).first() or added.first()


class Correction(models.Model):
    """`sheet` began as a copy of the approved `original`, which never changes."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="corrections")
    original = models.ForeignKey(DataSheet, models.PROTECT, related_name="+")
    sheet = models.OneToOneField(DataSheet, models.PROTECT, related_name="correction")

    class Meta:
        triggers = frozen()


class Addition(models.Model):
    """A sheet that the first report lacked. It is free again if the amendment is abandoned."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="additions")
    sheet = models.ForeignKey(DataSheet, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["amendment", "sheet"], name="added_once")]
        triggers = tracked(under=("datasheets_datasheet", "sheet_id"))
