"""Mass standards on a balance's pan."""

from collections.abc import Sequence

from ..outcomes.worksheet import Worksheet
from ..sheets.sheet import Weight
from ..sheets.slips import slip_hint
from ..uncertainty.uncertain import Uncertain, value_of
from ..values.limits import outside
from ..values.quantities import Quantity
from ..values.rounding import shown, significant

# Not from the sources. Even a commercial test weight is within this share, plus this mass in kg.
USUAL_CORRECTION = 0.0002
SMALL_CORRECTION = 2e-6
# In kg/m³: aluminium; titanium; cast iron, steel, brass and nickel silver; tantalum; platinum.
USUAL_DENSITIES = ((2600, 2850), (4400, 4600), (6900, 8950), (16500, 16700), (21000, 21600))
# The air and the reference weights that define conventional mass (OIML D 28), in kg/m³.
CONVENTIONAL_AIR, CONVENTIONAL_DENSITY = 1.2, 8000.0


def buoyancy_factor(air_density: Uncertain, density: Uncertain) -> Uncertain:
    """1 − ρ_a/ρ: the share of a body's mass that a balance feels in air.

    >>> round(buoyancy_factor(1.169625, 7950.0), 9)
    0.999852877
    """
    return 1 - air_density / density


def true_from_conventional(conventional: float, density: float) -> float:
    """m = m_c (1 − 1.2/8000) / (1 − 1.2/ρ), with ρ in kg/m³.        OIML D 28

    >>> round(true_from_conventional(20000.0, 7200.0), 3)
    20000.333
    """
    reference = buoyancy_factor(CONVENTIONAL_AIR, CONVENTIONAL_DENSITY)
    return float(conventional * reference / buoyancy_factor(CONVENTIONAL_AIR, density))


def true_mass(weight: Weight) -> float:
    certified = weight.nominal + weight.correction
    return (
        true_from_conventional(certified, weight.density) if weight.is_conventional else certified
    )


def density_error(weights: Sequence[Weight], air_density: Uncertain, work: Worksheet) -> Uncertain:
    """What the error that the weights' densities share adds to their load on the pan.

    A conventional mass already holds the buoyancy in air of 1.2 kg/m³, whatever the density is.
    """
    u = getattr(work.sheet.uncertainty, "weight_density", None)
    error = work.term("Density of the standards", u)
    if not u:
        return 0.0
    air = value_of(air_density)
    return error * sum(
        true_mass(one) * (air - (CONVENTIONAL_AIR if one.is_conventional else 0)) / one.density**2
        for one in weights
    )


def check_density(density: Quantity, field: str, work: Worksheet) -> None:
    def is_usual(value: float) -> bool:
        return any(not outside(value, low, high) for low, high in USUAL_DENSITIES)

    if not is_usual(density):
        cause = f"{density.text} is the density of no metal of which weights are made."
        work.finding("unusual-density", field, cause + slip_hint(density, is_usual))


def check_weights(weights: Sequence[Weight], field: str, work: Worksheet) -> None:
    """Weights of different sizes may go by one ID, such as that of their set."""
    seen: set[tuple[str, str]] = set()
    for index, weight in enumerate(weights):
        name = (weight.id, f"{weight.nominal:.9g}")
        if name in seen:
            work.problem(f"{field}.{index}.id", f"Weight {weight.id} is in this load twice.")
        seen.add(name)
        check_density(weight.density, f"{field}.{index}.density", work)
        if weight.is_conventional:
            work.state("Weights that are certified in conventional mass were taken at true mass.")
        usual = USUAL_CORRECTION * weight.nominal + SMALL_CORRECTION
        if abs(weight.correction) > max(0.01 * weight.nominal, SMALL_CORRECTION):
            work.problem(
                f"{field}.{index}.correction",
                f"{weight.correction.text} is more than 1 % of {weight.nominal.text}. "
                "Enter the true mass minus the nominal mass, and check the unit.",
            )
        elif abs(weight.correction) > usual:
            cause = (
                f"{weight.correction.text} is a large correction for a weight of "
                f"{weight.nominal.text}. Check its unit."
            )
            work.finding("large-correction", f"{field}.{index}.correction", cause)
        if weight.expanded_uncertainty > usual:
            cause = (
                f"{weight.expanded_uncertainty.text} is a large uncertainty for a weight of "
                f"{weight.nominal.text}. Check its unit."
            )
            work.finding("unusual-uncertainty", f"{field}.{index}.expanded_uncertainty", cause)


class Load:
    """Weights that stand on the pan together. Their uncertainties add linearly."""

    def __init__(self, weights: Sequence[Weight], field: str, name: str, work: Worksheet) -> None:
        check_weights(weights, field, work)
        masses = [true_mass(weight) for weight in weights]
        self._weights, self._work = weights, work
        self.true_mass = sum(masses)
        if min(masses) <= 0:
            work.refuse(field, "A weight and its correction add up to no mass. Check the signs.")
        self.volume = sum(mass / w.density for mass, w in zip(masses, weights, strict=True))
        self.density = self.true_mass / self.volume
        self.mass: Uncertain = self.true_mass + work.term(
            name,
            sum(weight.expanded_uncertainty / weight.k for weight in weights) or None,
            weights[0].expanded_uncertainty.unit,
            dof=min((weight.dof for weight in weights if weight.dof), default=None),
            estimate=Quantity.from_si(self.true_mass, weights[0].nominal.unit),
        )
        work.step(
            "Standards",
            f"{name}: true mass and density",
            "M_s = Σ (nominal + correction);  ρ_s = M_s / Σ (M_i / ρ_i)",
            " + ".join(map(_mass_text, weights)),
            f"{shown(self.true_mass, 'g', 12)};  {shown(self.density, 'g/cm³', 6)}",
            "The weights' certificates",
        )

    def apparent_mass(self, air_density: Uncertain) -> Uncertain:
        in_air = self.mass * buoyancy_factor(air_density, self.density)
        return in_air + density_error(self._weights, air_density, self._work)


def _mass_text(weight: Weight) -> str:
    certified = f"({weight.nominal.text} + {weight.correction.text})"
    if not weight.is_conventional:
        return certified
    return f"{certified} × (1 − 1.2/8000) / (1 − 1.2/{significant(weight.density)})"
