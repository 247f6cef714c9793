from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from apps.calculations.physics.prover_in_use import Basis
from apps.calculations.sheets.fields import quantity_reader
from apps.calculations.values.numerals import DecimalMark
from apps.calculations.values.quantities import Quantity, parse_number, parse_quantity
from apps.calculations.values.rounding import significant
from apps.calculations.values.units import Dimension

from .calibration import Calibration

DIVISIONS = "divisions"
# No neck holds this share of its prover. The limits catch slips, and are from no source.
LARGEST_NECK = 0.2
_TEMPERATURES = {"°C": ("−40 °C", "65 °C"), "°F": ("−40 °F", "149 °F")}
_read_viscosity = quantity_reader(Dimension.VISCOSITY, within=("0.1 mm²/s", "1000 mm²/s"))


def _number_field(label: str, **options: Any) -> forms.CharField:
    attributes = {"class": "form-control", "inputmode": "decimal", "autocomplete": "off"}
    return forms.CharField(label=label, widget=forms.TextInput(attributes), **options)


def _unit_field(label: str, units: list[str]) -> forms.ChoiceField:
    widget = forms.Select({"class": "form-select", "aria-label": label})
    return forms.ChoiceField(choices=[(unit, unit) for unit in units], widget=widget)


class ReadingForm(forms.Form):
    """Cleans to SI units, and the reading to divisions. A typed unit wins over the chosen one."""

    temperature = _number_field(
        "Temperature of the liquid", error_messages={"required": "Enter the temperature."}
    )
    temperature_unit = _unit_field("Unit of the temperature", list(_TEMPERATURES))
    liquid = forms.ChoiceField(
        choices=[("water", "Water"), ("other", "Another liquid")], widget=forms.RadioSelect
    )
    viscosity = _number_field(
        "Its kinematic viscosity",
        required=False,
        help_text="At that temperature. For water from 10 to 30 °C, leave it empty.",
    )
    basis = forms.ChoiceField(label="Volume", widget=forms.RadioSelect)

    def __init__(
        self,
        data: Any,
        calibrations: dict[Basis, Calibration],
        decimal_mark: DecimalMark,
    ) -> None:
        part = next(iter(calibrations.values())).volume
        self.calibrations, self.decimal_mark = calibrations, decimal_mark
        self.division = part.stated("division")
        initial = {
            "liquid": "water",
            "basis": part.basis if part.basis in calibrations else next(iter(calibrations)),
            "temperature_unit": "°F"
            if part.required("reference_temperature").unit == "°F"
            else "°C",
        }
        super().__init__(data, initial=initial, label_suffix="")
        names = {"deliver": "Delivered", "contain": "Contained"}
        self.fields["basis"].choices = [(b, names[b]) for b in calibrations]  # type: ignore[attr-defined]
        delivering = calibrations.get("deliver")
        self.corrects_viscosity = bool(delivering and delivering.prover.retained is not None)
        if self.division:
            self.fields["reading"] = _number_field(
                "Scale reading",
                help_text=f"Below zero is negative. One division is marked {self.division.text}.",
                error_messages={"required": "Enter the reading, even if it is 0."},
            )
            units = [self.division.unit, DIVISIONS]
            self.fields["reading_unit"] = _unit_field("Unit of the reading", units)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        readers = {
            "reading": self._reading,
            "temperature": self._temperature,
            "viscosity": self._viscosity,
        }
        for name, read in readers.items():
            try:
                data[name] = read(data[name]) if data.get(name) else None
            except ValueError as error:
                self.add_error(name, ValidationError(str(error)))
        return data

    def _quantity(self, text: str, dimension: Dimension, unit: str | None) -> Quantity:
        return parse_quantity(text, dimension, bare_unit=unit, decimal_mark=self.decimal_mark)

    def _reading(self, text: str) -> float:
        assert self.division
        unit = self.cleaned_data.get("reading_unit")
        if unit == DIVISIONS:
            reading = float(parse_number(text, self.decimal_mark))
        else:
            reading = self._quantity(text, Dimension.VOLUME, unit) / self.division
        nominal = next(iter(self.calibrations.values())).volume.required("nominal_volume")
        if abs(reading) * self.division > LARGEST_NECK * nominal:
            raise ValueError(
                f"{significant(reading)} divisions is more than the neck of a {nominal.text} "
                "prover holds. Enter the distance from the zero mark, not the whole volume."
            )
        return reading

    def _temperature(self, text: str) -> Quantity:
        unit = self.cleaned_data.get("temperature_unit")
        typed = self._quantity(text, Dimension.TEMPERATURE, unit)
        within = _TEMPERATURES.get(typed.unit, _TEMPERATURES["°C"])
        t = quantity_reader(Dimension.TEMPERATURE, within=within)(typed.text)
        if self.cleaned_data.get("liquid") == "water" and t < 0:
            raise ValueError(f"Water freezes at {t.text}. Check the unit and the liquid.")
        return t

    def _viscosity(self, text: str) -> Quantity:
        return _read_viscosity(self._quantity(text, Dimension.VISCOSITY, "mm²/s").text)
