import datetime
from collections.abc import Sequence

from django.db import models
from django.urls import reverse

from apps.instruments.models import Item
from apps.records.models import StoredFile
from apps.records.ready_queries import rows_where
from apps.records.triggers import tracked

from .kind import StandardKind, kind_choices, standard_kinds, with_standard_uncertainty


class WeightSet(models.Model):
    name = models.CharField(max_length=100, unique=True)
    description = models.CharField(max_length=200, blank=True, help_text="Maker, class, serial.")

    class Meta:
        ordering = ["name"]
        triggers = tracked()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("weight-set", args=[self.pk])


class Standard(models.Model):
    kind = models.CharField(max_length=30, choices=kind_choices)
    code = models.CharField("ID", max_length=40, unique=True, help_text="As sheets name it.")
    nominal = models.CharField("nominal value", max_length=100, blank=True)
    maker = models.CharField(max_length=100, blank=True)
    model = models.CharField(max_length=100, blank=True)
    serial = models.CharField("serial number", max_length=100, blank=True)
    weight_set = models.ForeignKey(
        WeightSet, models.PROTECT, null=True, blank=True, related_name="weights"
    )
    item = models.OneToOneField(
        Item,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="standard",
        verbose_name="calibrated here as",
        help_text="An approved calibration of this item becomes the standard's certificate.",
    )
    out_of_service = models.CharField(
        "out of service because",
        max_length=300,
        blank=True,
        help_text="While a reason stands here, no sheet that uses this standard can be submitted.",
    )
    notes = models.TextField(blank=True, max_length=2000)

    # Set by whoever has loaded them already. A prefetch would cost a query set for each standard.
    loaded_certificates: "list[Certificate] | None" = None

    class Meta:
        ordering = ["code"]
        triggers = tracked()

    def __str__(self) -> str:
        return f"{self.code} ({self.description})"

    def get_absolute_url(self) -> str:
        return reverse("standard", args=[self.pk])

    @property
    def definition(self) -> StandardKind:
        return standard_kinds()[self.kind]

    @property
    def description(self) -> str:
        return ", ".join(filter(None, (self.definition.label, self.nominal)))

    def certificate_on(self, day: datetime.date) -> "Certificate | None":
        """The latest by date that existed on `day`, in date or not. It uses a prefetch."""
        loaded = self.loaded_certificates
        known = self.certificates.all() if loaded is None else loaded
        issued = (c for c in known if c.date <= day and not c.voided)
        return max(issued, key=lambda certificate: (certificate.date, certificate.pk), default=None)

    def state_on(self, day: datetime.date) -> str:
        if self.out_of_service:
            return "Out of service"
        certificate = self.certificate_on(day)
        if certificate is None:
            return "No certificate"
        return "Out of date" if certificate.due < day else "In date"


class Certificate(models.Model):
    """`values` are text, under the keys that the standard's kind declares."""

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="certificates")
    number = models.CharField("certificate number", max_length=100)
    issuer = models.CharField("issued by", max_length=200)
    date = models.DateField("date of calibration")
    due = models.DateField("due date", help_text="The last day on which it may be used.")
    values = models.JSONField(default=dict)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    voided = models.CharField(
        "void because",
        max_length=300,
        blank=True,
        help_text="With a reason here, no new sheet uses this certificate.",
    )
    in_house = models.BooleanField(default=False, editable=False)
    corrected_because = models.CharField(max_length=300, blank=True, default="", db_default="")
    # What another report has measured since, as a neck's division. Sheets take it over `values`.
    later_values = models.JSONField("values measured apart", default=dict, db_default={})
    later_report = models.CharField(
        "measured in report", max_length=60, blank=True, default="", db_default=""
    )

    class Meta:
        ordering = ["-date", "-id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(due__gte=models.F("date")),
                name="due_after_calibration",
                violation_error_message="The due date is before the date of calibration.",
            )
        ]
        triggers = tracked(under=("standards_standard", "standard_id"))

    def __str__(self) -> str:
        return f"certificate {self.number}"

    def get_absolute_url(self) -> str:
        return self.standard.get_absolute_url()

    def sheet_values(self) -> dict[str, str]:
        """All that a sheet can copy: the values, the standard's "id" and "nominal", and "u"."""
        identity = {"id": self.standard.code, "nominal": self.standard.nominal}
        return with_standard_uncertainty(identity | self.values | self.later_values)

    def labelled_values(self) -> list[tuple[str, str]]:
        later = {k: f"{text} (report {self.later_report})" for k, text in self.later_values.items()}
        values = self.values | later
        declared = [v for v in self.standard.definition.values if values.get(v.key)]
        return [(v.label, dict(v.choices).get(values[v.key], values[v.key])) for v in declared]

    @property
    def is_behind_a_report(self) -> bool:
        return bool(self.pk) and self.uses.filter(sheet__state="approved").exists()


def load_certificates(standards: Sequence[Standard]) -> dict[int, Certificate]:
    """Give the standards their certificates in one query, and return those by id."""
    if not standards:
        return {}
    by_id = {standard.pk: standard for standard in standards}
    found = rows_where(Certificate, "standard_id = ANY (%s)", list(by_id))
    for standard in standards:
        standard.loaded_certificates = [c for c in found if c.standard_id == standard.pk]
    for certificate in found:
        certificate.standard = by_id[certificate.standard_id]
    return {certificate.pk: certificate for certificate in found}
