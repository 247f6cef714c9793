import pgtrigger
from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.datasheets.forms.pipette import APPARATUS
from apps.instruments.models import Item
from apps.records.triggers import tracked


class LimitTable(models.Model):
    """One source's limits. Each of `lines` is [volume, systematic, random], the lowest first."""

    class Channels(models.TextChoices):
        ANY = "any", "Any number"
        ONE = "one", "One"
        SEVERAL = "several", "Several"

    class Volumes(models.TextChoices):
        NOMINAL = "nominal", "Bands of nominal volume, as in a standard"
        SETTING = "setting", "The settings of one model, as in a maker's data"

    name = models.CharField(max_length=100)
    source = models.CharField(max_length=200, help_text="The standard or catalogue, and its year.")
    apparatus = models.CharField(max_length=30, choices=APPARATUS, default=APPARATUS[0][0])
    channels = models.CharField(max_length=10, choices=Channels.choices, default=Channels.ANY)
    volumes = models.CharField(
        "the lines are", max_length=10, choices=Volumes.choices, default=Volumes.SETTING
    )
    lines = models.JSONField()
    notes = models.TextField(blank=True, max_length=2000)
    is_default = models.BooleanField(
        "it holds for an item with no choice of its own", default=False
    )
    retired = models.BooleanField("retired: no longer offered", default=False)
    confirmed_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    confirmed_on = models.DateField(null=True)
    shipped_as = models.CharField(max_length=50, blank=True, editable=False)

    class Meta:
        ordering = ["retired", "id"]
        verbose_name = "table of limits"
        constraints = [
            models.UniqueConstraint(
                fields=["shipped_as"],
                condition=~models.Q(shipped_as=""),
                name="limits_shipped_once",
            )
        ]
        triggers = [*tracked(), pgtrigger.Protect(name="never_removed", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("pipette-limits", args=[self.pk])

    @property
    def state(self) -> str:
        if self.retired:
            return "Retired"
        return "Confirmed" if self.confirmed_on else "Awaiting confirmation"

    @property
    def tone(self) -> str:
        return "discarded" if self.retired else "pass" if self.confirmed_on else "warning"

    @property
    def citation(self) -> str:
        return f"{self.name}; {self.source}"

    @property
    def fingerprint(self) -> str:
        """All that a confirmation vouches for."""
        return repr((self.source, self.apparatus, self.channels, self.volumes, self.lines))


class Piston(models.Model):
    """What the record of a piston pipette, burette or dispenser holds beyond any item's."""

    item = models.OneToOneField(Item, models.PROTECT, related_name="piston")
    limits = models.ForeignKey(LimitTable, models.PROTECT, null=True, blank=True, related_name="+")
    is_fixed = models.BooleanField("its volume is fixed", default=False)
    lowest_setting = models.CharField(max_length=100, blank=True)
    tip = models.CharField(
        max_length=200, blank=True, help_text="Maker, type and size of the tip that its owner uses."
    )

    class Meta:
        verbose_name = "range and limits"
        triggers = tracked(under=("instruments_item", "item_id"))

    def __str__(self) -> str:
        return f"the range and limits of {self.item}"
