"""How a standard's main value has moved over its certificates."""

import statistics
from typing import NamedTuple

from apps.calculations.outcomes.outcome import Plot, Series
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import significant, with_unit
from apps.calculations.values.units import in_unit
from apps.standards.models import Standard

DAYS_IN_A_YEAR = 365.25


class Drift(NamedTuple):
    plot: Plot
    per_year: float  # the slope of a least-squares line, in `unit`
    unit: str

    @property
    def text(self) -> str:
        sign = "+" if self.per_year > 0 else ""
        return with_unit(sign + significant(self.per_year, 2), self.unit)


def drift_of(standard: Standard) -> Drift | None:
    """None until certificates of two dates give the value."""
    key = standard.definition.main_value
    valid = [c for c in standard.certificates.all() if not c.voided and c.values.get(key)]
    # A volume on another basis or at another temperature is another quantity.
    alike = ("basis", "reference_temperature")
    certificates = [
        c for c in reversed(valid) if all(c.values.get(k) == valid[0].values.get(k) for k in alike)
    ]
    if len({certificate.date for certificate in certificates}) < 2:
        return None
    latest = parse_quantity(certificates[-1].values[key], difference=True)

    def number(text: str) -> float:
        quantity = parse_quantity(text or "0", difference=True)
        is_alike = quantity.dimension is latest.dimension
        return in_unit(quantity, latest.unit, difference=True) if is_alike else 0.0

    values = [number(certificate.values[key]) for certificate in certificates]
    years = [(c.date - certificates[0].date).days / DAYS_IN_A_YEAR for c in certificates]
    slope, start = statistics.linear_regression(years, [value - values[0] for value in values])
    dates = [certificate.date.isoformat() for certificate in certificates]
    series: list[Series] = [
        {
            "label": "Certificate, with U",
            "style": "points",
            "x": dates,
            "y": values,
            "error": [number(c.values.get("expanded_uncertainty", "")) for c in certificates],
        },
        {
            "label": "Least-squares line",
            "style": "line",
            "x": [dates[0], dates[-1]],
            "y": [values[0] + start, values[0] + start + slope * years[-1]],
        },
    ]
    label = next(v.label for v in standard.definition.values if v.key == key)
    y_label = f"{label} ({latest.unit})" if latest.unit else label
    plot = Plot(
        title=f"{label} over its certificates", x_label="Date", y_label=y_label, series=series
    )
    return Drift(plot, slope, latest.unit)
