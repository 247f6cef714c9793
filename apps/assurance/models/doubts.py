import pgtrigger
from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.records.triggers import tracked
from apps.reports.models import Report


class DoubtQuerySet(models.QuerySet["Doubt"]):
    def open(self) -> "DoubtQuerySet":
        return self.filter(decision="")


class Doubt(models.Model):
    """Something that has come to light about an issued report. A supervisor judges it."""

    class Decision(models.TextChoices):
        STANDS = "stands", "The report stands"
        AMEND = "amend", "The report is to be amended"
        WITHDRAW = "withdraw", "The report is to be withdrawn"

    report = models.ForeignKey(Report, models.PROTECT, related_name="doubts")
    key = models.CharField(max_length=64)  # one cause is raised once for a report
    cause = models.TextField()
    values = models.JSONField(default=list)  # a result's name, as issued and as it is now
    flips = models.JSONField(default=list)  # the verdicts that change
    raised_at = models.DateTimeField("raised", auto_now_add=True)
    decision = models.CharField(max_length=10, choices=Decision.choices, blank=True)
    reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField("decided", null=True)

    objects = DoubtQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["report", "key"], name="doubt_once")]
        indexes = [models.Index(fields=["id"], condition=models.Q(decision=""), name="open_doubts")]
        triggers = [
            *tracked(under=("reports_report", "report_id"), ignore=["key", "values", "flips"]),
            pgtrigger.Protect(name="never_removed", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="decided_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition("OLD.decision <> ''"),
            ),
        ]

    def __str__(self) -> str:
        return f"Doubt {self.pk}"

    def get_absolute_url(self) -> str:
        return f"{reverse('report', args=[self.report_id])}#doubts"
