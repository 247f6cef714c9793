import pgtrigger
from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.datasheets.models import DataSheet
from apps.instruments.kinds import ITEM_KINDS
from apps.instruments.models import Item
from apps.records.triggers import frozen, history, tracked

METER_KINDS = ("dispenser", "rack-meter")
GAS_METER_KINDS = ("diaphragm-meter", "rotary-meter", "wet-meter", "rate-meter")
ALL_METER_KINDS = (*METER_KINDS, *GAS_METER_KINDS)
CLASSES = ("acceptance", "maintenance", "special")
# A meter's further limits, each a volume or a proportion, and what a record covers.
AGREEMENTS = ("repeatability", "between_rates", "compensator")
COVERAGE = ("smallest_draft", "largest_draft", "rate_above", "rate_up_to")
FURTHER = ("acceptance_at_least", "acceptance_minus", "maintenance_minus", *AGREEMENTS, *COVERAGE)


def toleranced_kinds() -> list[tuple[str, str]]:
    kinds = ITEM_KINDS.items()
    return [(name, kind.label) for name, kind in kinds if name in ALL_METER_KINDS or kind.is_vessel]


def _part(label: str, help_text: str = "") -> "models.CharField[str, str]":
    return models.CharField(label, max_length=100, blank=True, help_text=help_text)


def _further(label: str, help_text: str = "") -> "models.CharField[str, str]":
    return models.CharField(
        label, max_length=100, blank=True, default="", db_default="", help_text=help_text
    )


class Tolerance(models.Model):
    """The rules of one source for one kind of item. Quantities are text with their unit."""

    name = models.CharField(max_length=100)
    kind = models.CharField("kind of item", max_length=30, choices=toleranced_kinds)
    source = models.CharField(
        max_length=200, help_text="The handbook or standard, and its section."
    )
    edition = models.CharField(max_length=100)
    acceptance_base = _part("acceptance: fixed part", "As in 12.5 in³.")
    acceptance_proportional = _part(
        "acceptance: part in proportion", "As in 0.25 in³/gal or 0.2 %."
    )
    maintenance_base = _part("maintenance: fixed part")
    maintenance_proportional = _part("maintenance: part in proportion")
    special_base = _part("special: fixed part", "For slow flow. If blank, as at normal flow.")
    special_proportional = _part("special: part in proportion")
    acceptance_at_least = _further("acceptance: at least", "For a small draft, as in 1 in³.")
    acceptance_minus = _further(
        "acceptance: minus side",
        "If a meter that gives less than it shows has another limit. A volume, or as in 0.5 %.",
    )
    maintenance_minus = _further("maintenance: minus side")
    repeatability = _further("span of runs at one rate", "A volume, or as in 0.1 %.")
    between_rates = _further("span between rates")
    compensator = _further("gross less net error", "For a temperature compensator.")
    smallest_draft = _further("for drafts from")
    largest_draft = _further("for drafts up to")
    rate_above = _further("for meters above", "A rate of flow, as in 30 gal/min.")
    rate_up_to = _further("for meters up to")
    nominal = _part("only for this nominal volume", "For a vessel, as in 2000 mL.")
    accuracy_class = models.CharField(
        "class",
        max_length=100,
        blank=True,
        default="",
        db_default="",
        help_text="With its standard, as in ISO 1042 A. Vessels of it take this tolerance.",
    )
    notes = models.TextField(blank=True, max_length=2000)
    is_default = models.BooleanField("new meter tests start with it", default=False)
    retired = models.BooleanField("retired: no longer offered", default=False)
    confirmed_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    confirmed_on = models.DateField(null=True)
    shipped_as = models.CharField(max_length=50, blank=True, editable=False)

    class Meta:
        ordering = ["retired", "kind", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["kind"], condition=models.Q(is_default=True), name="one_default_tolerance"
            ),
            models.UniqueConstraint(
                fields=["shipped_as"], condition=~models.Q(shipped_as=""), name="shipped_once"
            ),
        ]
        triggers = [*tracked(), pgtrigger.Protect(name="never_removed", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("tolerance", args=[self.pk])

    @property
    def state(self) -> str:
        if self.retired:
            return "Retired"
        return "Confirmed" if self.confirmed_on else "Awaiting confirmation"

    @property
    def tone(self) -> str:
        return "discarded" if self.retired else "pass" if self.confirmed_on else "warning"

    def parts(self, applied: str) -> dict[str, str]:
        """The rule of one of `CLASSES`, as a sheet writes it. Empty if there is none."""
        stated = {part: getattr(self, f"{applied}_{part}") for part in ("base", "proportional")}
        return {part: text for part, text in stated.items() if text}

    @property
    def rules(self) -> dict[str, str]:
        return {applied: " + ".join(self.parts(applied).values()) for applied in CLASSES}

    @property
    def further(self) -> dict[str, str]:
        """Those of `FURTHER` that it states, by their label."""
        fields = (self._meta.get_field(name) for name in FURTHER if getattr(self, name))
        return {field.verbose_name: getattr(self, field.name) for field in fields}  # type: ignore[union-attr, misc]


class ItemTolerance(models.Model):
    """Where a vessel's tolerance was taken from, as the record read at the time."""

    item = models.OneToOneField(Item, models.PROTECT, related_name="tolerance_origin")
    tolerance = models.CharField(max_length=100)
    origin = models.CharField(max_length=500)

    class Meta:
        verbose_name = "source of the tolerance"
        triggers = tracked(under=("instruments_item", "item_id"))


class InspectionDecision(models.Model):
    """What a supervisor decided about the items that failed. A later decision replaces it."""

    class Choice(models.TextChoices):
        CALIBRATE = "calibrate", "Calibrate it"
        REFUSE = "refuse", "Do not calibrate it"

    inspection = models.ForeignKey(DataSheet, models.PROTECT, related_name="inspection_decisions")
    failed = models.JSONField("items that had failed")
    decision = models.CharField(max_length=10, choices=Choice.choices)
    reason = models.TextField()
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        verbose_name = "decision on the inspection"
        triggers = [
            *frozen(),
            history(under=("datasheets_datasheet", "inspection_id"), ignore=["at"]),
        ]
