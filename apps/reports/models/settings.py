from functools import cache
from importlib import resources
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse

from apps.datasheets.models import procedure_choices
from apps.instruments.models import Item
from apps.records.models import StoredFile
from apps.records.triggers import tracked

USUAL_STATEMENTS = (
    "The results apply only to the item described, as it was at the time of the test.\n"
    "This report may be reproduced only in full, unless the laboratory agrees in writing."
)
USUAL_TRACEABILITY = (
    "The results are traceable to the International System of Units (SI) through the "
    "certificates of these standards."
)

# What a customer may have stated, where the laboratory did not establish it.
SUPPLIABLE = {
    "maker": "Maker",
    "model": "Model",
    "serial": "Serial number",
    "property_number": "Property number",
    "material": "Material",
    "accuracy_class": "Class",
    "expansion": "Cubical expansion",
    "reference_temperature": "Reference temperature",
    "scale_range": "Neck scale, range",
    "division": "Neck scale, division",
    "tolerance": "Tolerance",
}


@cache
def _countries_of_zones() -> dict[str, str]:
    table = resources.files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.splitlines() if not line.startswith("#"))
    return {zone: country for country, _, zone, *_ in rows}


class ReportSettings(models.Model):
    """The one row that says how reports look. Until it is saved, the defaults hold."""

    paper = models.CharField(
        "paper size", max_length=6, choices=[("Letter", "Letter"), ("A4", "A4")], default="Letter"
    )
    country = models.CharField(
        max_length=2,
        blank=True,
        validators=[RegexValidator(r"^[A-Za-z]{2}\Z", "Use the two letters of ISO 3166: US, DE.")],
        help_text="Two letters, as in US. The digital certificate names it.",
    )
    time_stamp_server = models.URLField(
        "time-stamp server",
        blank=True,
        default="",
        db_default="",
        validators=[RegexValidator(r"(?i)^https?://", "The address begins with http or https.")],
        help_text="The address of an RFC 3161 service. With one, a signature can still be "
        "checked after its certificate has run out.",
    )
    statements = models.TextField(
        max_length=4000,
        default=USUAL_STATEMENTS,
        help_text="They close each report. One statement on a line.",
    )
    traceability = models.TextField(
        "statement of traceability",
        max_length=1000,
        default=USUAL_TRACEABILITY,
        help_text="It stands above the standards used, if all of them have a certificate.",
    )
    accreditation = models.TextField(
        "statement of accreditation",
        max_length=300,
        blank=True,
        help_text="The body and your number with it. Printed only within the scope.",
    )
    mark = models.ForeignKey(
        StoredFile,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="accreditation mark",
    )

    class Meta:
        verbose_name = verbose_name_plural = "report settings"
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_report_settings")]
        triggers = tracked()

    def __str__(self) -> str:
        return "the report settings"

    def save(self, *args: Any, **options: Any) -> None:
        self.pk = 1
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("report-settings")

    @property
    def claims_accreditation(self) -> bool:
        return bool(self.accreditation or self.mark_id)

    def country_in(self, time_zone: str) -> str:
        """The one that is set, or else the one that the laboratory's time zone lies in."""
        return self.country.upper() or _countries_of_zones().get(time_zone, "")

    @classmethod
    def current(cls) -> "ReportSettings":
        return cls.objects.first() or cls()


class Capability(models.Model):
    """A line of the scope: the least U that the laboratory may state over a range."""

    procedure = models.CharField(max_length=50, choices=procedure_choices)
    lowest = models.CharField("from", max_length=100)
    highest = models.CharField("to", max_length=100)
    fixed_part = models.CharField("least U, fixed part", max_length=100, blank=True)
    relative_part = models.CharField("least U, relative part", max_length=100, blank=True)

    class Meta:
        ordering = ["procedure", "id"]
        verbose_name = "line of the scope"
        verbose_name_plural = "lines of the scope"
        triggers = tracked()

    def __str__(self) -> str:
        return f"{self.get_procedure_display()}, {self.lowest} to {self.highest}"

    def get_absolute_url(self) -> str:
        return reverse("report-settings")

    @property
    def least_text(self) -> str:
        return " + ".join(filter(None, (self.fixed_part, self.relative_part)))


class ItemReporting(models.Model):
    """What the owner of an item asked for, or stated, that its reports have to show."""

    item = models.OneToOneField(Item, models.PROTECT, related_name="reporting")
    appendix = models.BooleanField(
        "add an appendix with all readings and the uncertainty budget", default=False
    )
    supplied = ArrayField(
        models.CharField(max_length=30),
        default=list,
        blank=True,
        verbose_name="supplied by the customer",
    )

    class Meta:
        verbose_name = "report options"
        verbose_name_plural = "report options"
        triggers = tracked(under=("instruments_item", "item_id"))

    def __str__(self) -> str:
        return f"the report options of {self.item}"

    @classmethod
    def of(cls, item: Item) -> "ItemReporting":
        return cls.objects.filter(item=item).first() or cls(item=item, supplied=["property_number"])

    @property
    def supplied_labels(self) -> list[str]:
        return [label for name, label in SUPPLIABLE.items() if name in self.supplied]


class SigningKey(models.Model):
    """The newest signs. An earlier one keeps its certificate, and loses its private key."""

    subject = models.TextField()
    fingerprint = models.CharField("SHA-256 fingerprint", max_length=64)
    valid_from = models.DateTimeField()
    valid_until = models.DateTimeField()
    made_here = models.BooleanField()
    added_at = models.DateTimeField(auto_now_add=True)
    certificates = models.TextField()  # PEM: the key's own, then its chain
    private_key = models.TextField(blank=True)  # PEM

    class Meta:
        ordering = ["-id"]
        triggers = tracked(ignore=["private_key", "certificates", "added_at"])

    def __str__(self) -> str:
        return f"the key of {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("report-settings")
