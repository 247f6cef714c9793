"""The kinds of item, and the values that an item's form offers."""

from typing import NamedTuple

from apps.calculations.values.units import Dimension


class ItemKind(NamedTuple):
    label: str
    nominal: Dimension  # what its nominal value measures
    is_vessel: bool = False  # it has a basis, a reference temperature and an expanding shell


ITEM_KINDS = {
    "flask": ItemKind("Flask", Dimension.VOLUME, True),
    "pipet": ItemKind("One-mark pipet", Dimension.VOLUME, True),
    "measuring-pipet": ItemKind("Measuring pipet", Dimension.VOLUME, True),
    "buret": ItemKind("Buret", Dimension.VOLUME, True),
    "cylinder": ItemKind("Graduated cylinder", Dimension.VOLUME, True),
    "piston-pipette": ItemKind("Piston pipette", Dimension.VOLUME),
    "piston-burette": ItemKind("Piston burette", Dimension.VOLUME),
    "piston-dispenser": ItemKind("Bottle-top dispenser", Dimension.VOLUME),
    "slicker-plate": ItemKind("Slicker-plate standard", Dimension.VOLUME, True),
    "test-measure": ItemKind("Test measure", Dimension.VOLUME, True),
    "prover": ItemKind("Graduated-neck prover", Dimension.VOLUME, True),
    "weight": ItemKind("Weight", Dimension.MASS),
    "scale": ItemKind("Weigh scale", Dimension.MASS),
    "dispenser": ItemKind("Fuel dispenser", Dimension.FLOW),
    "rack-meter": ItemKind("Loading-rack meter", Dimension.FLOW),
    "bottle": ItemKind("Cubic-foot bottle", Dimension.VOLUME, True),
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
