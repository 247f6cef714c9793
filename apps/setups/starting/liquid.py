"""Glassware, test measures and provers."""

from typing import NamedTuple

from ..shipped import StartingSetUp


class _Size(NamedTuple):
    lowest: str
    highest: str
    neck: str  # about the widest that ware of this size has
    process: str


_FLASKS = (
    _Size("1 mL", "25 mL", "10 mm", "0.005 mL"),
    _Size("26 mL", "250 mL", "16 mm", "0.012 mL"),
    _Size("251 mL", "1 L", "24 mm", "0.03 mL"),
    _Size("1001 mL", "6 L", "38 mm", "0.042 mL"),
)
_DELIVERING_FLASKS = (
    _Size("10 mL", "250 mL", "16 mm", "0.015 mL"),
    _Size("251 mL", "6 L", "30 mm", "0.07 mL"),
)
_PIPETS = (
    _Size("0.5 mL", "5 mL", "4 mm", "0.0015 mL"),
    _Size("5.1 mL", "25 mL", "6 mm", "0.004 mL"),
    _Size("26 mL", "200 mL", "8 mm", "0.008 mL"),
)
_BURETS = (
    _Size("1 mL", "10 mL", "6 mm", "0.0015 mL"),
    _Size("11 mL", "25 mL", "11 mm", "0.005 mL"),
    _Size("26 mL", "100 mL", "16 mm", "0.008 mL"),
)

_GLASS = {
    "_rows.runs": "2",
    "uncertainty.meniscus_setting": "0.1 mm",
    "uncertainty.water_density": "0.005 kg/m³",
    "uncertainty.expansion": "0.0000005 /°C",
    "uncertainty.weight_density": "0.07 g/cm³",
    "uncertainty.process.dof": "10",
}
_GLASS_NOTES = (
    "The terms are those of NIST SOP 14, section 5, which gives one size only: 0.042 mL for the "
    "process with a 2 L flask. The process's standard deviation for other ware is VolCal's own "
    "estimate from that, and a control chart replaces it. VolCal's own allowances: a meniscus set "
    "within ± 0.1 mm, in a neck as wide as this size has if the item gives none; dissolved air "
    "and impurities in the water; 5 % of borosilicate's coefficient. The weights' density is "
    "OIML R 111's figure for stainless steel, not checked against its text."
)
_FILM_NOTES = (
    "Viscosity is equation 15 of NIST SP 250-72, for water 2.5 °C from the reference "
    "temperature and a film that VolCal assumes to be {film} of the volume."
)

# SP 250-72, section 5: the correction for viscosity is 42 ppm for a 5 gal measure, and less above.
_METAL = {"uncertainty.viscosity": "24 ppm", "uncertainty.expansion": "0.000001 /°C"}
_METAL_NOTES = (
    "The terms are those of NIST SP 250-72, section 7. The coefficient's is VolCal's own, for the "
    "spread between grades of a steel. Temperatures and standards come from their certificates."
)
_VISCOSITY_NOTES = "Viscosity is the 42 ppm of section 5's 5 gal measure, over √3."
_QUARTER_NOTES = "The meniscus is a quarter of a division (7.1)."
_DRAINED = {"emptied_by": "valve", "drain_time": "30 s"}


def _glassware(
    name: str,
    kinds: tuple[str, ...],
    sizes: tuple[_Size, ...],
    entries: dict[str, str],
    notes: str = "",
    basis: str = "",
) -> list[StartingSetUp]:
    return [
        StartingSetUp(
            "-".join(filter(None, (kinds[0], basis, size.highest.replace(" ", "")))),
            f"{name}, {size.lowest} to {size.highest}",
            "balance-one-point",
            kinds,
            _GLASS
            | {"uncertainty.usual_neck_diameter": size.neck, "uncertainty.process.sd": size.process}
            | entries,
            f"{_GLASS_NOTES} {notes}".strip(),
            size.lowest,
            size.highest,
            basis,
        )
        for size in sizes
    ]


STARTING_SETUPS = [
    *_glassware("Flask to contain", ("flask",), _FLASKS, {}, basis="contain"),
    *_glassware(
        "Flask to deliver",
        ("flask",),
        _DELIVERING_FLASKS,
        {
            "emptied_by": "pouring",
            "delivery_time": "30 s",
            "drain_time": "10 s",
            "uncertainty.viscosity": "25 ppm",
        },
        f"The times are those of SOP 14, 2.4.5. {_FILM_NOTES.format(film='0.15 %')}",
        "deliver",
    ),
    *_glassware(
        "Pipet",
        ("pipet",),
        _PIPETS,
        {"emptied_by": "tip", "drain_time": "2 s", "uncertainty.viscosity": "50 ppm"},
        f"The wait is that of SOP 14, 2.6.5. {_FILM_NOTES.format(film='0.3 %')}",
    ),
    *_glassware(
        "Buret",
        ("buret", "measuring-pipet"),
        _BURETS,
        {
            "_rows.runs": "6",
            "emptied_by": "tip",
            "drain_time": "0 s",
            "uncertainty.meniscus_setting": "0.14 mm",
            "uncertainty.viscosity": "50 ppm",
        },
        "The meniscus is set twice, so its half-width is √2 times as large. There is no waiting "
        f"time, unless the buret states one (SOP 14, 2.5.11). {_FILM_NOTES.format(film='0.3 %')}",
    ),
    StartingSetUp(
        "measure-by-transfer",
        "5 gal or 20 L measure, by transfer",
        "volume-transfer",
        ("test-measure",),
        _METAL
        | {
            "_rows.runs": "2",
            "emptied_by": "pouring",
            "emptying_time": "30 s",
            "drain_time": "10 s",
            "uncertainty.meniscus": "0.06 in³",
            "uncertainty.process.sd": "0.1 in³",
            "uncertainty.process.dof": "10",
        },
        f"{_METAL_NOTES} {_VISCOSITY_NOTES} The times are those of NIST SOP 14, 2.4.5. Two are "
        "VolCal's own, for a scale of 1 in³ that is read to tenths as in NBSIR 77-1214: the "
        "meniscus, and the process's standard deviation, which a control chart replaces.",
        "18 L",
        "21 L",
    ),
    StartingSetUp(
        "prover-by-transfer",
        "Prover, by transfer",
        "volume-transfer",
        ("prover",),
        _METAL | _DRAINED | {"_rows.runs": "2"},
        f"{_METAL_NOTES} {_VISCOSITY_NOTES} {_QUARTER_NOTES} The emptying time is each prover's "
        "own, so record it with the readings.",
    ),
    StartingSetUp(
        "prover-by-weighing",
        "Prover or measure, by direct weighing",
        "direct-weighing",
        ("prover", "test-measure", "slicker-plate"),
        {
            "_rows.runs": "5",
            "uncertainty.expansion": _METAL["uncertainty.expansion"],
            "uncertainty.water_density": _GLASS["uncertainty.water_density"],
        }
        | _DRAINED,
        f"{_METAL_NOTES} {_QUARTER_NOTES} Viscosity follows from the sheet's own weighings. The "
        "water's density has VolCal's own allowance for dissolved air and impurities. The "
        "emptying time is each vessel's own, so record it with the readings.",
        highest="500 L",
    ),
]
