"""The kinds of item, and the values that an item's form offers."""

from typing import NamedTuple

from apps.calculations.values.units import Dimension


class ItemKind(NamedTuple):
    label: str
    nominal: Dimension  # what its nominal value measures
    is_vessel: bool = False  # it has a basis, a reference temperature and an expanding shell
    facts: tuple[str, ...] = ("tolerance",)  # those of `KIND_FACTS` that its form shows
    basis: str = ""  # the usual one, which the form offers


_SHELL = ("basis", "material", "expansion", "reference_temperature", "accuracy_class", "tolerance")
_GLASS = (*_SHELL, "neck_diameter")
_SCALE = ("division", "scale_marking", "scale_range", "calibrated_division")
_PISTON = ("reference_temperature", "expansion")
KIND_FACTS = (*_GLASS, *_SCALE, "channels")

ITEM_KINDS = {
    "flask": ItemKind("Flask", Dimension.VOLUME, True, _GLASS, "contain"),
    "pipet": ItemKind("One-mark pipet", Dimension.VOLUME, True, _GLASS, "deliver"),
    "measuring-pipet": ItemKind("Measuring pipet", Dimension.VOLUME, True, _GLASS, "deliver"),
    "buret": ItemKind("Buret", Dimension.VOLUME, True, _GLASS, "deliver"),
    "cylinder": ItemKind("Graduated cylinder", Dimension.VOLUME, True, _GLASS),
    "piston-pipette": ItemKind("Piston pipette", Dimension.VOLUME, facts=(*_PISTON, "channels")),
    "piston-burette": ItemKind("Piston burette", Dimension.VOLUME, facts=_PISTON),
    "piston-dispenser": ItemKind("Bottle-top dispenser", Dimension.VOLUME, facts=_PISTON),
    "slicker-plate": ItemKind("Slicker-plate standard", Dimension.VOLUME, True, _SHELL, "deliver"),
    "test-measure": ItemKind("Test measure", Dimension.VOLUME, True, _SHELL + _SCALE, "deliver"),
    "prover": ItemKind("Graduated-neck prover", Dimension.VOLUME, True, _SHELL + _SCALE, "deliver"),
    "weight": ItemKind("Weight", Dimension.MASS, facts=("material", "tolerance")),
    "scale": ItemKind("Weigh scale", Dimension.MASS),
    "dispenser": ItemKind("Fuel dispenser", Dimension.FLOW, facts=()),
    "rack-meter": ItemKind("Loading-rack meter", Dimension.FLOW, facts=()),
    "bottle": ItemKind("Cubic-foot bottle", Dimension.VOLUME, True, _GLASS, "deliver"),
    "stillman": ItemKind("Stillman standard", Dimension.VOLUME),
    "bell-prover": ItemKind("Bell prover", Dimension.VOLUME),
    "wet-meter": ItemKind("Wet gas meter", Dimension.VOLUME),
    "diaphragm-meter": ItemKind("Diaphragm gas meter", Dimension.FLOW),
    "rotary-meter": ItemKind("Rotary gas meter", Dimension.FLOW),
    "rate-meter": ItemKind("Rate-of-flow meter", Dimension.FLOW),
    "orifice-meter": ItemKind("Orifice meter", Dimension.LENGTH),
}


def kind_choices() -> list[tuple[str, str]]:
    return [(name, kind.label) for name, kind in ITEM_KINDS.items()]


# NIST SOP 14, 3.5
REFERENCE_TEMPERATURES = [
    ("20 °C", "Glassware, wine, and liquids sold unchilled"),
    ("60 °F", "Petroleum and distilled spirits"),
    ("15 °C", "Petroleum, international"),
    ("80 °F", "Petroleum, Hawaii"),
    ("40 °F", "Food kept refrigerated, such as milk"),
    ("39.1 °F", "Beer"),
    ("0 °F", "Frozen food labelled by volume"),
]

CUBICAL_COEFFICIENTS = [
    ("0.000025 /°C", "Soda-lime glass (NIST SOP 14)"),
    ("0.0000099 /°C", "Borosilicate glass 3.3"),
    ("0.0000265 /°F", "Stainless steel (NBSIR 73-287)"),
    ("0.0000477 /°C", "Stainless steel (NIST SP 250-72)"),
    ("0.0000186 /°F", "Low-carbon steel (NBSIR 77-1214)"),
]
