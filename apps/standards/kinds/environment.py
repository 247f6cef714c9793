from apps.calculations.values.units import Dimension

from ..kind import CertificateValue, StandardKind, uncertainty_values


def _reading_instrument(name: str, dimension: Dimension, largest: str) -> StandardKind:
    checks = {"within": (f"-{largest}", largest), "difference": True}
    correction = CertificateValue(
        "correction", "Correction", dimension, checks, hint="What is added to a reading."
    )
    return StandardKind(name, name.capitalize(), (correction, *uncertainty_values(dimension)))


KINDS = [
    _reading_instrument("thermometer", Dimension.TEMPERATURE, "5 °C"),
    _reading_instrument("barometer", Dimension.PRESSURE, "5 kPa"),
    _reading_instrument("hygrometer", Dimension.RATIO, "30 %"),
]
