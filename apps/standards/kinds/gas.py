from apps.calculations.procedures.gas.standards import MAX_INTERVALS
from apps.calculations.values.units import Dimension

from ..kind import CertificateValue, StandardKind, uncertainty_values
from .volume import SHELL_VALUES

_POSITIVE = {"positive": True}
_PERCENT = {"within": ("-10 %", "10 %")}
_CONDITIONS = CertificateValue(
    "conditions",
    "It gives volumes at",
    choices=(("", "Not stated"), ("outlet", "The meter's outlet"), ("inlet", "The meter's inlet")),
    required=False,
    hint="Read a sample's pressure there.",
)


def _departure(count: int) -> CertificateValue:
    hint = "The interval's own K minus K of the whole scale. Give every interval's, or none."
    return CertificateValue(
        f"departure_{count}",
        f"Departure of interval {count}",
        Dimension.RATIO,
        _PERCENT,
        required=False,
        hint=hint if count == 1 else "",
    )


def _instrument(
    name: str, label: str, dimension: Dimension, largest: str, *more: CertificateValue
) -> StandardKind:
    checks = {"within": (f"-{largest}", largest)}
    correction = CertificateValue(
        "correction", "Correction", dimension, checks, hint="What is added to a reading."
    )
    return StandardKind(name, label, (correction, *uncertainty_values(dimension), *more))


KINDS = [
    StandardKind(
        "bottle",
        "Cubic-foot or fractional bottle",
        (
            CertificateValue("volume", "Volume delivered", Dimension.VOLUME, _POSITIVE),
            *uncertainty_values(Dimension.VOLUME),
            *SHELL_VALUES,
        ),
        main_value="volume",
        nominal=Dimension.VOLUME,
    ),
    StandardKind(
        "stillman",
        "Stillman standard",
        (
            CertificateValue("volume", "Volume of one stroke", Dimension.VOLUME, _POSITIVE),
            *uncertainty_values(Dimension.VOLUME),
        ),
        main_value="volume",
        nominal=Dimension.VOLUME,
    ),
    StandardKind(
        "bell-prover",
        "Bell prover",
        (
            CertificateValue(
                "correction",
                "Correction K of the whole scale",
                Dimension.RATIO,
                _PERCENT,
                hint="True volume over scale volume, minus 1, in %. U is of any interval's K.",
            ),
            *uncertainty_values(Dimension.RATIO),
            CertificateValue(
                "capacity", "Scale calibrated from zero to", Dimension.VOLUME, _POSITIVE
            ),
            CertificateValue(
                "interval", "One interval", Dimension.VOLUME, _POSITIVE, required=False
            ),
            *map(_departure, range(1, MAX_INTERVALS + 1)),
        ),
        nominal=Dimension.VOLUME,
    ),
    _instrument("wet-meter", "Wet gas meter", Dimension.RATIO, "10 %", _CONDITIONS),
    _instrument("manometer", "Manometer", Dimension.PRESSURE, "1 kPa"),
    _instrument("timer", "Stopwatch or timer", Dimension.TIME, "5 s"),
    _instrument("tape", "Measuring tape", Dimension.LENGTH, "20 mm"),
]
