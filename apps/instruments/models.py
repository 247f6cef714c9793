from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from apps.accounts.models import Customer
from apps.calculations.values.numerals import UnreadableError
from apps.records.models import StoredFile
from apps.records.search import search_index, sorting_indexes
from apps.records.triggers import tracked

from .kinds import ITEM_KINDS, kind_choices
from .scale_range import ends_of_scale


class Item(models.Model):
    """Something to calibrate. Quantities are text with their unit, as on a sheet."""

    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="items",
        help_text="Leave it empty for the laboratory's own equipment.",
    )
    kind = models.CharField(max_length=30, choices=kind_choices)
    maker = models.CharField(max_length=100, blank=True)
    model = models.CharField(max_length=100, blank=True)
    serial = models.CharField("serial number", max_length=100, blank=True)
    property_number = models.CharField(
        max_length=100,
        blank=True,
        help_text="The owner's own ID. It identifies an item that has no serial number.",
    )
    nominal = models.CharField("nominal value", max_length=100)
    material = models.CharField(max_length=100, blank=True)
    expansion = models.CharField("cubical coefficient of expansion", max_length=100, blank=True)
    basis = models.CharField(
        max_length=10, blank=True, choices=[("contain", "To contain"), ("deliver", "To deliver")]
    )
    reference_temperature = models.CharField(max_length=100, blank=True)
    division = models.CharField("neck scale: one division", max_length=100, blank=True)
    scale_range = models.CharField(
        "neck scale: range", max_length=100, blank=True, help_text="As in −225 to +200 in³."
    )
    scale_marking = models.CharField(
        "neck scale: its figures are",
        max_length=10,
        blank=True,
        default="",
        db_default="",
        choices=[("divisions", "Counts of divisions"), ("volume", "Volumes, as 5, 10, 15 in³")],
    )
    calibrated_division = models.CharField(
        "neck scale: calibrated division", max_length=100, blank=True, default="", db_default=""
    )
    neck_diameter = models.CharField(max_length=100, blank=True, default="", db_default="")
    channels = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(96)]
    )
    accuracy_class = models.CharField(
        "class", max_length=100, blank=True, default="", db_default=""
    )
    tolerance = models.CharField(max_length=100, blank=True)
    interval_months = models.PositiveSmallIntegerField(
        "agreed interval in months",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
        help_text="Only if the owner agreed to one. Without it, no due date is given.",
    )
    notes = models.TextField(blank=True, max_length=2000, help_text="Customers do not see these.")
    retired = models.CharField(
        "retired because", max_length=300, blank=True, default="", db_default=""
    )
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, editable=False, related_name="duplicates"
    )

    class Meta:
        ordering = ["-id"]
        indexes = [
            search_index(
                "item_search", "serial", "property_number", "maker", "model", "nominal", "kind"
            ),
            models.Index(fields=["interval_months"]),
            *sorting_indexes("serial", "kind", "maker", "model"),
        ]
        triggers = tracked()

    def __str__(self) -> str:
        return f"{self.description}, no. {self.identifier}"

    def get_absolute_url(self) -> str:
        return reverse("item", args=[self.pk])

    @property
    def identifier(self) -> str:
        return self.serial or self.property_number

    @property
    def scale_ends(self) -> str:
        """The range as a sheet's cell takes it, or nothing where its text cannot be read."""
        try:
            return "; ".join(ends_of_scale(self.scale_range))
        except UnreadableError:
            return ""

    @property
    def description(self) -> str:
        return f"{ITEM_KINDS[self.kind].label}, {self.nominal}"

    @property
    def owner(self) -> str:
        return self.customer.name if self.customer else "This laboratory"


class Job(models.Model):
    test_number = models.CharField(max_length=50, unique=True)
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="jobs",
        help_text="Leave it empty for the laboratory's own equipment.",
    )
    purchase_order = models.CharField(max_length=100, blank=True)
    previous_test_number = models.CharField(max_length=50, blank=True)
    received = models.DateField("date received")
    promised = models.DateField("date promised", null=True, blank=True)
    shipped = models.DateField("date shipped", null=True, blank=True)
    cancelled = models.CharField(
        "cancelled because", max_length=300, blank=True, default="", db_default=""
    )
    remarks = models.TextField(blank=True, max_length=2000)
    items: "models.ManyToManyField[Item, JobItem]" = models.ManyToManyField(
        Item, through="JobItem", related_name="jobs"
    )

    class Meta:
        ordering = ["-id"]
        indexes = [
            search_index("job_search", "test_number", "purchase_order"),
            models.Index(fields=["-id"], condition=models.Q(shipped=None), name="open_jobs"),
            *sorting_indexes("purchase_order", "received", "promised", "shipped"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(shipped__gte=models.F("received")),
                name="shipped_after_received",
                violation_error_message="The date shipped is before the date received.",
            )
        ]
        triggers = tracked()

    def __str__(self) -> str:
        return f"Job {self.test_number}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def state(self) -> str:
        """A cancelled job has a date in `shipped` too, since its items have left."""
        return "Cancelled" if self.cancelled else "Shipped" if self.shipped else "In the laboratory"


class JobItem(models.Model):
    job = models.ForeignKey(Job, models.CASCADE, related_name="lines")
    item = models.ForeignKey(Item, models.PROTECT, related_name="job_lines")
    condition = models.CharField("condition on receipt", max_length=500, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["job", "item"], name="item_once_in_a_job")]
        triggers = tracked(under=("instruments_job", "job_id"))

    def __str__(self) -> str:
        return f"{self.item} in {self.job}"


class Photograph(models.Model):
    item = models.ForeignKey(Item, models.PROTECT, related_name="photographs")
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="photographs")
    caption = models.CharField(max_length=200, help_text="As in “Identification plate”.")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    on_report = models.BooleanField("print it on the item's reports", default=True)

    class Meta:
        ordering = ["id"]
        triggers = tracked(under=("instruments_item", "item_id"))

    def __str__(self) -> str:
        return self.caption

    def get_absolute_url(self) -> str:
        return reverse("photograph", args=[self.pk])
