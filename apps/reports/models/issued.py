from typing import Any

from django.contrib.postgres.functions import RandomUUID
from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, Value, When
from django.urls import reverse

from apps.accounts.models import Customer, Person
from apps.datasheets.forms.blocks import STAGES
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.records.access import STAFF, has_role
from apps.records.columns import DocumentField
from apps.records.search import search_index, sorting_indexes
from apps.records.triggers import frozen, history
from apps.standards.models import Certificate


class ReportState(models.TextChoices):
    VALID = "valid"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"


def _is_superseded() -> Exists:
    return Exists(Report.objects.filter(replaces=OuterRef("pk")))


def _is_withdrawn() -> Exists:
    return Exists(Withdrawal.objects.filter(report=OuterRef("pk")))


def with_duplicates(field: str, model: type[Customer | Item], record_id: int | None) -> Q:
    """`field` is that record, or one that was merged into it."""
    if record_id is None:
        return Q(**{field: None})
    family = model.objects.filter(Q(pk=record_id) | Q(merged_into=record_id))
    return Q(**{f"{field}__in": list(family.values_list("pk", flat=True))})


class ReportQuerySet(models.QuerySet["Report"]):
    def light(self) -> "ReportQuerySet":
        """For lists: with the state, and without the documents."""
        return self.defer("pdf", "xml", "content").with_state()

    def standing(self) -> "ReportQuerySet":
        """Neither superseded nor withdrawn."""
        return self.filter(~_is_superseded(), ~_is_withdrawn())

    def with_state(self) -> "ReportQuerySet":
        """`state` costs no query then, and can be filtered on."""
        state = Case(
            When(_is_withdrawn(), Value(ReportState.WITHDRAWN.value)),
            When(_is_superseded(), Value(ReportState.SUPERSEDED.value)),
            default=Value(ReportState.VALID.value),
        )
        return self.annotate(state=state)  # type: ignore[no-redef]

    def visible_to(self, person: Any) -> "ReportQuerySet":
        if has_role(person, STAFF):
            return self
        return self.of_customer(person.customer_id) if person.customer_id else self.none()

    def of_customer(self, customer_id: int | None) -> "ReportQuerySet":
        """With those of its merged duplicates. None stands for the laboratory itself."""
        return self.filter(with_duplicates("customer", Customer, customer_id))

    def of_item(self, item_id: int) -> "ReportQuerySet":
        """With those of its merged duplicates."""
        return self.filter(with_duplicates("item", Item, item_id))

    def present_first(self) -> "ReportQuerySet":
        """The latest test first. On one day, a report only of the item as found comes last."""
        parts = ReportPart.objects.filter(report=OuterRef("pk"))
        found, left = (Exists(parts.filter(sheet__entries___stage=s)) for s, _ in STAGES)
        marked = self.alias(is_only_as_found=found & ~left)
        return marked.order_by("-test_date", "is_only_as_found", "-sequence", "-id")


class Report(models.Model):
    """An issued report. `content` copies all that it shows, and Postgres refuses any change."""

    number = models.CharField(max_length=60, unique=True)
    series = models.CharField(max_length=30)
    sequence = models.PositiveIntegerField()
    # An amendment keeps the series and sequence of the report that it replaces.
    revision = models.PositiveSmallIntegerField(default=0)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    # The unguessable part of the address in the QR code.
    token = models.UUIDField(unique=True, db_default=RandomUUID())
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
    xml = models.BinaryField(default=bytes)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["series", "-sequence"]),
            models.Index(fields=["customer", "-id"]),
            models.Index(fields=["test_date"]),
            *sorting_indexes("item_name", "customer_name"),
            search_index("report_search", "number", "item_name", "customer_name", "job_references"),
        ]
        triggers = [*frozen(), history(ignore=["pdf", "xml", "content", "token"])]

    def __str__(self) -> str:
        return f"Report {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])

    @property
    def state(self) -> str:
        """One of `ReportState`: as it was loaded by `with_state`, or else as it is now."""
        loaded = self.__dict__.get("state")
        return str(loaded or Report.objects.light().get(pk=self.pk).state)

    @state.setter
    def state(self, loaded: str) -> None:
        self.__dict__["state"] = loaded

    def revisions(self) -> ReportQuerySet:
        """The first issue and all its amendments, oldest first."""
        family = Report.objects.filter(series=self.series, sequence=self.sequence)
        return family.light().order_by("revision")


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


class Withdrawal(models.Model):
    report = models.OneToOneField(Report, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        triggers = [*frozen(), history(under=("reports_report", "report_id"), ignore=["at"])]
