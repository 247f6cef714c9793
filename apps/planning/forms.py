from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from apps.calculations.sheets.fields import (
    EXPANSION_RANGE,
    REFERENCE_TEMPERATURE_RANGE,
    WATER_TEMPERATURE_RANGE,
)
from apps.calculations.values.limits import exceeds
from apps.calculations.values.numerals import DecimalMark
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.instruments.kinds import CUBICAL_COEFFICIENTS, REFERENCE_TEMPERATURES
from apps.instruments.models import Item
from apps.records.editing import QuantityField, SuggestingInput

from .fills import MAX_FILLS
from .plans import Brief, Candidate, Fills

MAX_RUNS = 10
_POSITIVE = {"positive": True}
_COEFFICIENT = {"within": EXPANSION_RANGE}
_FROM_THE_ITEM = ("nominal", "division", "expansion", "reference_temperature")
_DIFFERENCES = ("temperature_uncertainty",)


def _runs_field() -> forms.IntegerField:
    return forms.IntegerField(min_value=2, max_value=MAX_RUNS, initial=2)


class BriefForm(forms.Form):
    nominal = QuantityField(
        Dimension.VOLUME, checks=_POSITIVE, label="Nominal volume", help_text="As in 450 gal."
    )
    division = QuantityField(
        Dimension.VOLUME, checks=_POSITIVE, label="Neck scale: one division", required=False
    )
    expansion = QuantityField(
        Dimension.EXPANSION,
        checks=_COEFFICIENT,
        label="Cubical coefficient of expansion",
        initial="0.0000265 /°F",
        widget=SuggestingInput(CUBICAL_COEFFICIENTS),
    )
    reference_temperature = QuantityField(
        Dimension.TEMPERATURE,
        checks={"within": REFERENCE_TEMPERATURE_RANGE},
        initial="60 °F",
        widget=SuggestingInput(REFERENCE_TEMPERATURES),
    )
    water_temperature = QuantityField(
        Dimension.TEMPERATURE, checks={"within": WATER_TEMPERATURE_RANGE}, initial="68 °F"
    )
    temperature_uncertainty = QuantityField(
        Dimension.TEMPERATURE,
        checks={"not_negative": True, "difference": True},
        label="Its standard uncertainty",
        initial="0.09 °F",
    )
    expansion_uncertainty = QuantityField(
        Dimension.EXPANSION,
        checks=_COEFFICIENT,
        label="Expanded uncertainty of a coefficient",
        initial="0.00000222 /°F",
        help_text="With k = 2. NBSIR 77-1214 assumes 0.00000222 /°F.",
    )
    repeatability = QuantityField(
        Dimension.VOLUME,
        checks=_POSITIVE,
        label="Standard deviation of a run",
        required=False,
        help_text="From earlier tests of a like vessel.",
    )
    reach = QuantityField(
        Dimension.VOLUME,
        checks=_POSITIVE,
        label="The total may miss the nominal volume by",
        required=False,
        help_text="If blank, 10 divisions or 0.1 %, whichever is more.",
    )
    runs = _runs_field()

    def __init__(self, asked: dict[str, str], item: Item | None, decimal_mark: DecimalMark) -> None:
        """What is not `asked` keeps its usual value. What the `item` has on record is fixed."""
        recorded = {key: text for key in _FROM_THE_ITEM if (text := getattr(item, key, ""))}
        usual = {name: field.initial for name, field in self.base_fields.items()}
        typed = {name: asked.get(name, usual[name]) for name in usual}
        is_asked = item is not None or "nominal" in asked
        super().__init__(typed if is_asked else None, initial=recorded)
        for name, field in self.fields.items():
            field.disabled = name in recorded
            # Records and usual values are written with a point, whatever the laboratory types.
            if isinstance(field, QuantityField) and not field.disabled:
                field.decimal_mark = "." if typed[name] == usual[name] else decimal_mark

    def clean_reach(self) -> str:
        reach, nominal = self.cleaned_data["reach"], self.cleaned_data.get("nominal")
        if reach and nominal and exceeds(parse_quantity(reach), parse_quantity(nominal) / 10):
            raise ValidationError("No neck holds more than a tenth of the nominal volume.")
        return str(reach)

    def brief(self) -> Brief:
        values: dict[str, Any] = {"runs": self.cleaned_data["runs"]}
        for name, text in self.cleaned_data.items():
            if name != "runs":
                is_difference = name in _DIFFERENCES
                values[name] = parse_quantity(text, difference=is_difference) if text else None
        return Brief(**values)


class StartForm(forms.Form):
    """`fills` is a plan as its button holds it: "4x17 1x18", of counts and standards' ids."""

    fills = forms.RegexField(r"^\d{1,3}x\d{1,18}( \d{1,3}x\d{1,18})*$", max_length=2000)
    runs = _runs_field()

    def __init__(self, posted: Any, candidates: list[Candidate]) -> None:
        super().__init__(posted)
        self.candidates = {candidate.standard.pk: candidate for candidate in candidates}

    def clean_fills(self) -> list[Fills]:
        pairs = (map(int, part.split("x")) for part in self.cleaned_data["fills"].split())
        counts = {pk: times for times, pk in pairs}
        if not counts.keys() <= self.candidates.keys():
            raise ValidationError("One of its standards can no longer be used.")
        if not all(counts.values()) or sum(counts.values()) > MAX_FILLS:
            raise ValidationError(f"A plan has from 1 to {MAX_FILLS} fills.")
        return [Fills(times, self.candidates[pk]) for pk, times in counts.items()]


class SealForm(forms.Form):
    found = forms.CharField(label="Number of the old seal", max_length=100, required=False)
    left = forms.CharField(
        label="Number of the new seal",
        max_length=100,
        required=False,
        help_text="You can also enter it later, on the new sheet.",
    )
