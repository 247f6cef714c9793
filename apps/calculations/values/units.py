"""The units that VolCal reads and prints.

Calculations work in SI units, except that temperatures are in °C.
"""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal


class Dimension(StrEnum):
    RATIO = "ratio"
    VOLUME = "volume"
    MASS = "mass"
    PER_MASS = "reciprocal mass"
    DENSITY = "density"
    LENGTH = "length"
    AREA = "area"
    PRESSURE = "pressure"
    TEMPERATURE = "temperature"
    EXPANSION = "coefficient of expansion"
    TIME = "time"
    FLOW = "rate of flow"
    MASS_FLOW = "mass rate of flow"
    ANGLE = "angle"
    PER_VOLUME = "price per volume"
    VISCOSITY = "kinematic viscosity"
    PER_PRESSURE = "compressibility"
    FORCE_PER_LENGTH = "force per length"
    SPECIFIC_VOLUME = "volume per mass"


@dataclass(frozen=True)
class Unit:
    symbol: str
    dimension: Dimension
    size: float
    zero: float = 0.0  # what this unit reads at 0 °C
    spellings: tuple[str, ...] = ()
    datum: Literal["", "absolute", "gauge"] = ""  # what a pressure says that it is counted from

    def to_si(self, number: float, *, difference: bool = False) -> float:
        return (number if difference else number - self.zero) * self.size

    def from_si(self, value: float, *, difference: bool = False) -> float:
        return value / self.size + (0.0 if difference else self.zero)


INCH = 0.0254
FOOT = 0.3048
CUBIC_INCH = 1.6387064e-5
CUBIC_FOOT = 0.028316846592
GALLON = 3.785411784e-3
POUND = 0.45359237
STANDARD_GRAVITY = 9.80665
PSI = POUND * STANDARD_GRAVITY / INCH**2
ZERO_CELSIUS = 273.15
MM_OF_MERCURY = 13595.1 * STANDARD_GRAVITY / 1000

# symbol, size in SI units, other spellings
_SIZES: dict[Dimension, list[tuple[str, float, str]]] = {
    Dimension.RATIO: [
        ("", 1, ""),
        ("%", 0.01, "percent|per cent|pct|%rh|rh%|percent rh"),
        ("ppm", 1e-6, ""),
        ("in³/gal", CUBIC_INCH / GALLON, "cu in/gal"),
        ("mL/L", 1e-3, ""),
    ],
    Dimension.VOLUME: [
        ("mL", 1e-6, "milliliter|milliliters|millilitre|millilitres|mls"),
        ("L", 1e-3, "liter|liters|litre|litres|ltr|ltrs"),
        (
            "gal",
            GALLON,
            "gallon|gallons|gals|US gal|gal (US)|gallons (US)|gal US|US gallon|US gallons|USG",
        ),
        (
            "in³",
            CUBIC_INCH,
            "cu in|cubic inch|cubic inches|cubic in|cu inch|cu inches|inch3|inches3",
        ),
        ("ft³", CUBIC_FOOT, "cu ft|cf|cft|cubic foot|cubic feet|cubic ft|cu feet|cu foot"),
        ("m³", 1, "cubic meter|cubic meters|cubic metre|cubic metres|cu m"),
        ("dm³", 1e-3, "cubic decimeter|cubic decimeters|cubic decimetre|cubic decimetres"),
        (
            "cm³",
            1e-6,
            "cc|ccm|cu cm|cubic centimeter|cubic centimeters|cubic centimetre|cubic centimetres",
        ),
        ("µL", 1e-9, "uL|microliter|microliters|microlitre|microlitres"),
        ("imp gal", 4.54609e-3, "imperial gallon|imperial gallons|UK gal|gal (UK)|gal (imp)"),
        ("bbl", 42 * GALLON, "barrel|barrels"),
        ("qt", GALLON / 4, "US qt|quart|quarts|qts"),
        ("pt", GALLON / 8, "US pt|pint|pints|pts"),
        ("fl oz", GALLON / 128, "US fl oz|fluid ounce|fluid ounces"),
        ("dL", 1e-4, ""),
        ("cL", 1e-5, ""),
        ("hL", 0.1, ""),
    ],
    Dimension.MASS: [
        ("g", 1e-3, "gram|grams|gm|gms|gramme|grammes"),
        ("kg", 1, "kilogram|kilograms|kgs|kilo|kilos"),
        ("mg", 1e-6, "milligram|milligrams"),
        ("lb", POUND, "lbs|pound|pounds|lbm"),
        ("µg", 1e-9, "ug|mcg|microgram|micrograms"),
        ("oz", POUND / 16, "ounce|ounces"),
        ("ct", 2e-4, "carat|carats"),
        ("grain", POUND / 7000, "GN|grains"),
        ("ozt", POUND * 480 / 7000, ""),
        ("dwt", POUND * 24 / 7000, ""),
    ],
    Dimension.PER_MASS: [("/kg", 1, "kg-1"), ("/g", 1e3, "g-1"), ("/lb", 1 / POUND, "lb-1")],
    Dimension.DENSITY: [
        ("g/cm³", 1e3, "g/cc|g cm-3"),
        ("kg/m³", 1, "kg m-3"),
        ("mg/cm³", 1, "mg/cc|mg cm-3"),
        ("g/mL", 1e3, ""),
        ("mg/mL", 1, ""),
        ("kg/L", 1e3, "kg/dm3"),
        ("g/L", 1, ""),
        ("lb/ft³", POUND / CUBIC_FOOT, "lb/cu ft|lbs/ft3|pcf"),
        ("lb/in³", POUND / CUBIC_INCH, "lb/cu in"),
        ("lb/gal", POUND / GALLON, "lbs/gal"),
    ],
    Dimension.LENGTH: [
        ("in", INCH, 'inch|inches|"|”|″'),
        ("mm", 1e-3, "millimeter|millimeters|millimetre|millimetres"),
        ("m", 1, "meter|meters|metre|metres"),
        ("cm", 1e-2, "centimeter|centimeters|centimetre|centimetres"),
        ("µm", 1e-6, "um"),
        ("ft", FOOT, "foot|feet"),
    ],
    Dimension.AREA: [
        ("in²", INCH**2, "sq in|square inch|square inches"),
        ("cm²", 1e-4, ""),
        ("mm²", 1e-6, ""),
        ("m²", 1, ""),
        ("ft²", FOOT**2, "sq ft"),
    ],
    Dimension.PRESSURE: [
        ("kPa", 1e3, "kilopascal|kilopascals"),
        (
            "mmHg",
            MM_OF_MERCURY,
            "mm of Hg|mm of mercury|mm/Hg|millimeters of mercury|millimetres of mercury",
        ),
        ("hPa", 100, "hectopascal|hectopascals"),
        (
            "inHg",
            MM_OF_MERCURY * 25.4,
            'in of Hg|inches of mercury|inches Hg|inch Hg|in of mercury|in/Hg|"Hg',
        ),
        ("Pa", 1, "pascal|pascals|N/m2"),
        ("MPa", 1e6, ""),
        ("GPa", 1e9, ""),
        ("mbar", 100, "millibar|millibars|mbars|mb"),
        ("bar", 1e5, ""),
        ("Torr", 101325 / 760, ""),
        ("atm", 101325, ""),
        ("psi", PSI, "lbf/in2|lb/in2"),
        (
            "inH2O",
            1000 * STANDARD_GRAVITY * INCH,
            "in of water|inches of water|in wc|in water|inches H2O|inch H2O|inches wc",
        ),
        ("mmH2O", STANDARD_GRAVITY, "mm of water|mm wc"),
    ],
    Dimension.EXPANSION: [
        ("/°C", 1, "/C|/deg C|°C-1|C-1|deg C-1"),
        ("/°F", 1.8, "/F|/deg F|°F-1|F-1|deg F-1"),
        ("/K", 1, "K-1"),
        ("ppm/°C", 1e-6, "ppm/C|ppm/K"),
        ("ppm/°F", 1.8e-6, "ppm/F"),
    ],
    Dimension.TIME: [
        ("s", 1, "sec|secs|second|seconds"),
        ("min", 60, "mins|minute|minutes"),
        ("h", 3600, "hr|hrs|hour|hours"),
    ],
    Dimension.FLOW: [
        ("ft³/h", CUBIC_FOOT / 3600, "cfh|cu ft/h|cu ft/hr|ft3/hr"),
        ("m³/h", 1 / 3600, "m3/hr"),
        ("L/min", 1e-3 / 60, "lpm"),
        ("gal/min", GALLON / 60, "gpm"),
        ("m³/s", 1, ""),
        ("L/h", 1e-3 / 3600, "L/hr"),
        ("L/s", 1e-3, ""),
        ("mL/min", 1e-6 / 60, "cm3/min|cc/min"),
        ("ft³/min", CUBIC_FOOT / 60, "cfm"),
        ("ft³/s", CUBIC_FOOT, "cfs"),
    ],
    Dimension.MASS_FLOW: [
        ("lb/h", POUND / 3600, ""),
        ("kg/h", 1 / 3600, ""),
        ("lb/s", POUND, ""),
        ("kg/s", 1, ""),
    ],
    Dimension.ANGLE: [("°", 0.017453292519943295, "deg|degree|degrees"), ("rad", 1, "")],
    Dimension.PER_VOLUME: [
        ("/gal", 1 / GALLON, "/gallon"),
        ("/L", 1e3, "/liter|/litre"),
        ("/m³", 1, ""),
        ("/imp gal", 1 / 4.54609e-3, ""),
    ],
    Dimension.SPECIFIC_VOLUME: [("µL/mg", 1e-3, "uL/mg"), ("mL/g", 1e-3, "cm3/g")],
    Dimension.PER_PRESSURE: [
        ("/kPa", 1e-3, "kPa-1"),
        ("/psi", 1 / PSI, "psi-1"),
        ("/bar", 1e-5, "bar-1"),
        ("/MPa", 1e-6, "MPa-1"),
        ("/Pa", 1, "Pa-1"),
    ],
    Dimension.FORCE_PER_LENGTH: [("N/m", 1, ""), ("lbf/in", PSI * INCH, "")],
    Dimension.VISCOSITY: [("mm²/s", 1e-6, "cSt"), ("m²/s", 1, "")],
}


def _degrees(*names: str) -> tuple[str, ...]:
    signs = ("", "°", "o", "deg ", "degs ", "degree ", "degrees ")
    return tuple(sign + name for name in names for sign in signs)


_TEMPERATURES = [
    Unit("°C", Dimension.TEMPERATURE, 1, 0, _degrees("C", "Celsius", "centigrade")),
    Unit("°F", Dimension.TEMPERATURE, 5 / 9, 32, _degrees("F", "Fahrenheit")),
    Unit("K", Dimension.TEMPERATURE, 1, ZERO_CELSIUS, _degrees("K", "kelvin", "kelvins")),
    Unit("mK", Dimension.TEMPERATURE, 1e-3, ZERO_CELSIUS * 1000),
]

_PRESSURES_WITH_A_DATUM = [
    Unit("psia", Dimension.PRESSURE, PSI, 0, ("psi abs", "psi absolute"), "absolute"),
    Unit("kPa(a)", Dimension.PRESSURE, 1e3, 0, ("kPa abs", "kPa absolute"), "absolute"),
    Unit("bar(a)", Dimension.PRESSURE, 1e5, 0, ("bar abs", "bar absolute"), "absolute"),
    Unit("psig", Dimension.PRESSURE, PSI, 0, ("psi gauge", "psi gage"), "gauge"),
    Unit("kPa(g)", Dimension.PRESSURE, 1e3, 0, ("kPa gauge", "kPa gage"), "gauge"),
    Unit("bar(g)", Dimension.PRESSURE, 1e5, 0, ("bar gauge", "bar gage"), "gauge"),
]

UNITS: dict[str, Unit] = {
    symbol: Unit(symbol, dimension, size, spellings=tuple(filter(None, spellings.split("|"))))
    for dimension, rows in _SIZES.items()
    for symbol, size, spellings in rows
} | {unit.symbol: unit for unit in (*_TEMPERATURES, *_PRESSURES_WITH_A_DATUM)}

# Letter case is forgiven, except where it turns milli into mega, or net grams into grains.
_OTHER_BY_CASE = {"mPa", "Mg", "Mm", "MK", "gN"}


def _lookup_key(spelling: str) -> str:
    text = unicodedata.normalize("NFKC", spelling.replace("º", "°").replace("˚", "°")).casefold()
    text = re.sub(r"(^|\s)per\s+(?!cent$)", "/", text.replace("−", "-"))
    return re.sub(r"^1(?=/)", "", re.sub(r"[\s.^*·()]", "", text))


_BY_SPELLING = {
    _lookup_key(spelling): unit
    for unit in UNITS.values()
    for spelling in (unit.symbol, *unit.spellings)
}


def find_unit(spelling: str) -> Unit | None:
    """The unit that a person means by `spelling`.

    >>> find_unit("cu. in.").symbol, find_unit("deg F").symbol, find_unit("furlong")
    ('in³', '°F', None)
    """
    if spelling in UNITS:
        return UNITS[spelling]
    key = _lookup_key(spelling)
    if not key or _OTHER_BY_CASE.intersection(re.findall(r"[A-Za-z]+", spelling)):
        return None
    unit = _BY_SPELLING.get(key) or _quotient(key)
    return None if unit is None or _is_run_together(spelling, unit) else unit


def _is_run_together(spelling: str, unit: Unit) -> bool:
    """A unit and a letter after it, as in “g N”, spell another size of the same kind by chance."""
    first, *rest = re.split(r"[\s.*·()]+", spelling.strip(" .()"))
    alone = _BY_SPELLING.get(_lookup_key(first))
    if alone is None or alone.dimension is not unit.dimension or alone.size == unit.size:
        return False
    return len(rest) == 1 and len(rest[0]) == 1 and rest[0].isalpha()


def _quotient(key: str) -> Unit | None:
    """A unit such as “cubic feet per hour”, from any spellings of its two parts."""
    parts = [_BY_SPELLING.get(part) for part in key.split("/")]
    if len(parts) != 2 or parts[0] is None or parts[1] is None:
        return None
    return _BY_SPELLING.get(_lookup_key(f"{parts[0].symbol}/{parts[1].symbol}"))


def symbols_of(dimension: Dimension) -> list[str]:
    """The units of a dimension, the most usual first."""
    return [unit.symbol for unit in UNITS.values() if unit.dimension is dimension and unit.symbol]


def in_unit(value: float, symbol: str, *, difference: bool = False) -> float:
    """An SI value as a number of `symbol`.

    >>> round(in_unit(GALLON, "in³"), 9)
    231.0
    """
    return UNITS[symbol].from_si(value, difference=difference)
