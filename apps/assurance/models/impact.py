from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.records.triggers import frozen, tracked
from apps.reports.models import Report
from apps.standards.models import Certificate, Standard


class ImpactAnalysis(models.Model):
    """`as_found` holds text under the keys of the standard's certificates."""

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="impact_analyses")
    # Set where a certificate was corrected: only the sheets that copied it are in doubt.
    certificate = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="+")
    as_found = models.JSONField()
    first = models.DateField("first day of the period")
    last = models.DateField("last day of the period")
    remarks = models.TextField(blank=True, max_length=2000)
    started_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)
    # So that it can go on in another request: the last report done, and by certificate id the
    # values that in-house certificates should have had.
    reached = models.BigIntegerField(default=0)
    corrected = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "impact analyses"
        constraints = [
            models.CheckConstraint(
                condition=models.Q(last__gte=models.F("first")),
                name="impact_period_in_order",
                violation_error_message="The period ends before it begins.",
            )
        ]
        triggers = tracked(ignore=["reached", "corrected"])

    def __str__(self) -> str:
        return f"Impact analysis {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("impact", args=[self.pk])

    def labelled_values(self) -> list[tuple[str, str]]:
        declared = self.standard.definition.values
        return [
            (v.label, self.as_found[v.key] or "None") for v in declared if v.key in self.as_found
        ]


class AffectedReport(models.Model):
    """One report, recalculated. `shifts` lists its results, the worst first."""

    analysis = models.ForeignKey(ImpactAnalysis, models.PROTECT, related_name="affected")
    report = models.ForeignKey(Report, models.PROTECT, related_name="+")
    through = models.TextField(blank=True)  # the in-house standards that carry the error to it
    shifts = models.JSONField()
    flips = models.JSONField()
    remark = models.TextField(blank=True)
    share = models.FloatField(null=True)  # the largest shift over U
    rank = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ["rank", models.F("share").desc(nulls_last=True), "report_id"]
        constraints = [models.UniqueConstraint(fields=["analysis", "report"], name="analysed_once")]
        triggers = frozen()
