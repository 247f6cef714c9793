"""The terms that NIST SOP 14, section 5, and NIST SP 250-72, section 7, list for a budget."""

from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Vessel, WaterSheet
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.uncertain import Uncertain
from ...values.units import Dimension

REPEATABILITY = ListedTerm(
    "repeatability",
    "Repeatability",
    "uncertainty.process.sd",
    "these runs show no scatter, so enter the process's",
    "repeatab|reproducib|process",
)
MENISCUS = ListedTerm(
    "meniscus",
    "Meniscus",
    "uncertainty.meniscus",
    "or else the item's inner diameter and how closely the meniscus is set",
    "menisc",
)
VISCOSITY = ListedTerm(
    "viscosity",
    "Viscosity",
    "uncertainty.viscosity",
    "the film that stays on the walls",
    "viscos|drain|film|cling",
)
MASS_STANDARDS = ListedTerm("weights", "Mass standards", "weights", words="mass standard|^weights$")
WEIGHT_DENSITY = ListedTerm(
    "weight_density",
    "Density of the standards",
    "uncertainty.weight_density",
    words="density of the (mass )?(standard|weights)|(weight|standard)\\S* density",
)
BALANCE = ListedTerm("balance", "Balance", "uncertainty.balance", words="^(?!.*resol).*balance")
RESOLUTION = ListedTerm(
    "resolution",
    "Resolution of the balance",
    "uncertainty.balance_resolution",
    words="resolution|readability",
)
WATER_TEMPERATURE = ListedTerm(
    "water_temperature",
    "Water temperature",
    "uncertainty.water_temperature",
    words="water temperature|temperature of (the )?water|^(water )?thermometer",
)
WATER_DENSITY = ListedTerm(
    "water_density",
    "Water density",
    "uncertainty.water_density",
    words="water density|density of (the )?water|purity",
)
AIR_DENSITY = ListedTerm(
    "air_density",
    "Air density",
    "uncertainty.air_density",
    "itself, or the room's three instruments",
    "air density|density of (the )?air|buoyancy",
)
EXPANSION = ListedTerm(
    "expansion", "Coefficient of expansion", "uncertainty.expansion", words="expansion"
)
VOLUME_STANDARDS = ListedTerm("standards", "Volume of the standard", "standards")

_OF_ANY_VESSEL = (MENISCUS, VISCOSITY, REPEATABILITY, WATER_TEMPERATURE, EXPANSION)
_WEIGHED = (*_OF_ANY_VESSEL, WATER_DENSITY, AIR_DENSITY, BALANCE)

# The density of water all but cancels between the two vessels of a transfer.
BY_TRANSFER = (*_OF_ANY_VESSEL, VOLUME_STANDARDS)
# A scale's own calibration holds the weights and their density.
ON_A_SCALE = (*_WEIGHED, RESOLUTION)
ON_AN_EQUAL_ARM_BALANCE = (*_WEIGHED, MASS_STANDARDS, WEIGHT_DENSITY)
AGAINST_WEIGHTS = (*ON_AN_EQUAL_ARM_BALANCE, RESOLUTION)


def stated_viscosity(item: Vessel, sheet: WaterSheet, work: Worksheet) -> Uncertain:
    """The error of a delivered volume from the film that stays (SOP 14, 5.4; SP 250-72, 7.1)."""
    u = sheet.uncertainty.viscosity
    if u and u.dimension is Dimension.RATIO:
        return work.term(VISCOSITY.label, u * item.nominal_volume, item.nominal_volume.unit)
    return work.term(VISCOSITY.label, u)


def resolution_error(load: str, sheet: WaterSheet, work: Worksheet) -> Uncertain:
    """A reading is rounded to the balance's last digit d, so u = d / √12 for each kind of load."""
    d = sheet.uncertainty.balance_resolution
    if not d:
        return work.term(RESOLUTION.label, None)
    return work.term(f"{RESOLUTION.label}, {load}", d / 12**0.5, d.unit, distribution="rectangular")
