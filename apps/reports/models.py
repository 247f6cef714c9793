from typing import Any

from django.db import models
from django.urls import reverse

from apps.accounts.models import Customer, Person
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.records.access import STAFF, has_role
from apps.records.columns import DocumentField
from apps.records.triggers import frozen, history
from apps.standards.models import Certificate


class ReportQuerySet(models.QuerySet["Report"]):
    def light(self) -> "ReportQuerySet":
        return self.defer("pdf", "content")

    def visible_to(self, person: Any) -> "ReportQuerySet":
        if has_role(person, STAFF):
            return self
        return self.filter(customer_id=person.customer_id) if person.customer_id else self.none()


class Report(models.Model):
    """An issued report. `content` copies all that it shows, and Postgres refuses any change."""

    number = models.CharField(max_length=60, unique=True)
    series = models.CharField(max_length=30)
    sequence = models.PositiveIntegerField()
    customer = models.ForeignKey(Customer, models.PROTECT, null=True, related_name="reports")
    item = models.ForeignKey(Item, models.PROTECT, related_name="reports")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="reports")
    approved_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    self_approved = models.BooleanField(default=False)
    issued_at = models.DateTimeField("issued")
    test_date = models.DateField("date of test")
    # What lists show and search, as it was on the day of issue.
    title = models.CharField(max_length=100)
    customer_name = models.CharField("customer", max_length=200)
    item_name = models.CharField("item", max_length=300)
    job_references = models.CharField("job and purchase order", max_length=200, blank=True)
    headline = models.CharField("result", max_length=300)
    content = DocumentField()
    pdf = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["series", "-sequence"]),
            models.Index(fields=["customer", "-id"]),
        ]
        triggers = [*frozen(), history(ignore=["pdf", "content"])]

    def __str__(self) -> str:
        return f"Report {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])


class ReportPart(models.Model):
    """A sheet in a report. `content["parts"][position]` holds its frozen copy."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="parts")
    position = models.PositiveSmallIntegerField()
    sheet = models.ForeignKey(DataSheet, models.PROTECT, related_name="report_parts")
    # Where the item is one of the laboratory's standards: the certificate that this sheet became.
    certificate = models.OneToOneField(
        Certificate, models.PROTECT, null=True, related_name="source"
    )

    class Meta:
        ordering = ["report", "position"]
        constraints = [models.UniqueConstraint(fields=["report", "position"], name="part_once")]
        triggers = frozen()
