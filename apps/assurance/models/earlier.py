from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from apps.accounts.models import Customer, Laboratory
from apps.calculations.sheets.fields import quantity_reader
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.instruments.models import Item
from apps.records.triggers import tracked


class EarlierResult(models.Model):
    """A result that VolCal did not issue: another laboratory's, or one from before VolCal."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="earlier_results")
    # The item's owner when this was entered. A later owner does not see it.
    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, blank=True, editable=False, related_name="+"
    )
    date = models.DateField("date of calibration")
    value = models.CharField("result", max_length=100)
    expanded_uncertainty = models.CharField(max_length=100, blank=True)
    laboratory = models.CharField(max_length=200, blank=True, help_text="Empty for this one.")
    reference = models.CharField("report number", max_length=100, blank=True)
    quantity = models.CharField(
        "result of",
        max_length=200,
        blank=True,
        help_text="Empty for the item's main result, on its own basis and reference temperature.",
    )
    voided = models.CharField(
        "void because",
        max_length=300,
        blank=True,
        help_text="With a reason here, it leaves the history and sets no due date.",
    )

    class Meta:
        ordering = ["-date", "-id"]
        triggers = tracked(under=("instruments_item", "item_id"))

    def __str__(self) -> str:
        return f"the result of {self.date}"

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk is None:
            self.customer_id = self.item.customer_id
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return f"{self.item.get_absolute_url()}#history"

    def clean(self) -> None:
        errors = {}
        if self.date and self.date > Laboratory.current().today():
            errors["date"] = "This date is in the future."
        nominal = parse_quantity(self.item.nominal).dimension
        # A meter's nominal value is a rate or a size, and says nothing of its result.
        is_fixed = not self.quantity and nominal in (Dimension.VOLUME, Dimension.MASS)
        dimensions = [nominal] if is_fixed and "meter" not in self.item.kind else []
        for field in ("value", "expanded_uncertainty"):
            if text := getattr(self, field):
                try:
                    read = quantity_reader(*dimensions, positive=field != "value")(text)
                except ValueError as error:
                    errors[field] = str(error)
                else:
                    dimensions = [read.dimension]
        if errors:
            raise ValidationError(errors)
