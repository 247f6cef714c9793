import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.calculations.values.limits import exceeds
from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.layout import SheetForm, sheet_forms
from apps.datasheets.models import procedure_choices
from apps.instruments.kinds import ITEM_KINDS
from apps.instruments.models import Item
from apps.records.triggers import tracked

_NEVER_REMOVED = pgtrigger.Protect(name="never_removed", operation=pgtrigger.Delete)


class SetUp(models.Model):
    """How the laboratory does one procedure. Its revisions hold all that it says."""

    procedure = models.CharField(max_length=50, choices=procedure_choices)
    retired = models.BooleanField(default=False)
    shipped_as = models.CharField(max_length=50, blank=True, editable=False)

    class Meta:
        ordering = ["id"]
        verbose_name = "set-up"
        constraints = [
            models.UniqueConstraint(
                fields=["shipped_as"],
                condition=~models.Q(shipped_as=""),
                name="set_up_shipped_once",
            )
        ]
        triggers = [*tracked(), _NEVER_REMOVED]

    def __str__(self) -> str:
        return self.in_use.name

    def get_absolute_url(self) -> str:
        return reverse("set-up", args=[self.pk])

    @property
    def form(self) -> SheetForm:
        return sheet_forms()[self.procedure]

    @property
    def latest(self) -> "Revision":
        """This and `in_use` use a prefetch."""
        return next(one for one in self.revisions.all() if not one.declined)

    @property
    def in_use(self) -> "Revision":
        """What a new sheet copies: a change counts once it is confirmed."""
        return next((one for one in self.revisions.all() if one.confirmed_at), None) or self.latest

    @property
    def state(self) -> str:
        if self.retired:
            return "Retired"
        if self.latest.confirmed_at:
            return "Confirmed"
        return (
            "A change awaits confirmation" if self.in_use.confirmed_at else "Awaiting confirmation"
        )

    @property
    def tone(self) -> str:
        return "discarded" if self.retired else "pass" if self.latest.confirmed_at else "warning"


class Revision(models.Model):
    """`entries` are a sheet's, each with its unit. Only the decision on it is added later."""

    set_up = models.ForeignKey(SetUp, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=150)
    kinds = ArrayField(models.CharField(max_length=30), verbose_name="kinds of item")
    basis = models.CharField(
        max_length=10, blank=True, choices=[("contain", "To contain"), ("deliver", "To deliver")]
    )
    lowest = models.CharField("smallest nominal value", max_length=100, blank=True)
    highest = models.CharField("largest nominal value", max_length=100, blank=True)
    entries = models.JSONField(default=dict)
    notes = models.TextField("where its values are from", blank=True, max_length=2000)
    made_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    confirmed_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True)
    declined = models.BooleanField(default=False)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["set_up", "number"], name="revision_once")]
        triggers = [
            *tracked(under=("setups_setup", "set_up_id"), ignore=["made_at"]),
            _NEVER_REMOVED,
            pgtrigger.Protect(
                name="only_decided",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.confirmed_at IS NOT NULL OR"
                    " (OLD.name, OLD.kinds, OLD.basis, OLD.lowest, OLD.highest, OLD.entries) <>"
                    " (NEW.name, NEW.kinds, NEW.basis, NEW.lowest, NEW.highest, NEW.entries)"
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.name}, revision {self.number}"

    def get_absolute_url(self) -> str:
        return f"{reverse('set-up', args=[self.set_up_id])}?revision={self.number}"

    @property
    def scope(self) -> str:
        """The items that it is for, in words."""
        if self.lowest == self.highest:
            sizes = self.lowest
        elif self.lowest and self.highest:
            sizes = f"{self.lowest} to {self.highest}"
        else:
            sizes = f"from {self.lowest}" if self.lowest else f"up to {self.highest}"
        kinds = " or ".join(ITEM_KINDS[kind].label.lower() for kind in self.kinds).capitalize()
        return ", ".join(filter(None, (kinds, sizes, self.get_basis_display().lower())))

    @property
    def place(self) -> tuple[list[str], str, float, str]:
        """In a list, by its items and their size. By name, 1001 mL would come before 26 mL."""
        return self.kinds, self.basis, parse_quantity(self.lowest) if self.lowest else 0, self.name

    @property
    def width(self) -> float:
        """Of two set-ups for one item, the narrower was made with more thought for it."""
        if not (self.lowest and self.highest):
            return float("inf")
        return parse_quantity(self.highest) / parse_quantity(self.lowest)

    def fits(self, item: Item) -> bool:
        if item.kind not in self.kinds or self.basis not in ("", item.basis):
            return False
        size = parse_quantity(item.nominal)
        low, high = (parse_quantity(end) if end else size for end in (self.lowest, self.highest))
        is_comparable = low.dimension is high.dimension is size.dimension
        return is_comparable and not (exceeds(low, size) or exceeds(size, high))
