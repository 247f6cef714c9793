from django.db import models
from django.urls import reverse

from apps.records.triggers import frozen


class Validation(models.Model):
    """One run of `volcal verify`."""

    at = models.DateTimeField(auto_now_add=True)
    run_by = models.CharField(max_length=150, blank=True)
    software = models.JSONField()  # pairs of a name and a version
    examples = models.JSONField()
    reports = models.PositiveIntegerField("reports replayed")
    difference_count = models.PositiveIntegerField("differences")
    differences = models.JSONField()  # the first ones
    # Reports that are intact, and that a later release's correction changes.
    corrected_count = models.PositiveIntegerField("corrected reports", db_default=0, default=0)
    corrected = models.JSONField(db_default=[], default=list)  # the first ones

    class Meta:
        ordering = ["-id"]
        triggers = frozen()

    def __str__(self) -> str:
        return f"Validation record {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("validation-pdf", args=[self.pk])
