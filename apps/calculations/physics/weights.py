"""Mass standards on a balance's pan."""

from collections.abc import Sequence

from ..outcomes.worksheet import Worksheet
from ..sheets.sheet import Weight
from ..uncertainty.uncertain import Uncertain
from ..values.quantities import Quantity
from ..values.rounding import shown

# Not from the sources. Even a commercial test weight is within this share, plus this mass in kg.
USUAL_CORRECTION = 0.0002
SMALL_CORRECTION = 2e-6


def buoyancy_factor(air_density: Uncertain, density: Uncertain) -> Uncertain:
    """1 − ρ_a/ρ: the share of a body's mass that a balance feels in air.

    >>> round(buoyancy_factor(1.169625, 7950.0), 9)
    0.999852877
    """
    return 1 - air_density / density


def check_weights(weights: Sequence[Weight], field: str, work: Worksheet) -> None:
    """Weights of different sizes may go by one ID, such as that of their set."""
    seen: set[tuple[str, str]] = set()
    for index, weight in enumerate(weights):
        name = (weight.id, f"{weight.nominal:.9g}")
        if name in seen:
            work.problem(f"{field}.{index}.id", f"Weight {weight.id} is in this load twice.")
        seen.add(name)
        if abs(weight.correction) > max(0.01 * weight.nominal, SMALL_CORRECTION):
            work.problem(
                f"{field}.{index}.correction",
                f"{weight.correction.text} is more than 1 % of {weight.nominal.text}. "
                "Enter the true mass minus the nominal mass, and check the unit.",
            )
        elif abs(weight.correction) > USUAL_CORRECTION * weight.nominal + SMALL_CORRECTION:
            cause = (
                f"{weight.correction.text} is a large correction for a weight of "
                f"{weight.nominal.text}. Check its unit."
            )
            work.finding("large-correction", f"{field}.{index}.correction", cause)


class Load:
    """Weights that stand on the pan together. Their uncertainties add linearly."""

    def __init__(self, weights: Sequence[Weight], field: str, name: str, work: Worksheet) -> None:
        check_weights(weights, field, work)
        masses = [weight.nominal + weight.correction for weight in weights]
        self.true_mass = sum(masses)
        if min(masses) <= 0:
            work.refuse(field, "A weight and its correction add up to no mass. Check the signs.")
        self.volume = sum(mass / w.density for mass, w in zip(masses, weights, strict=True))
        self.density = self.true_mass / self.volume
        self.mass: Uncertain = self.true_mass + work.term(
            name,
            sum(weight.expanded_uncertainty / weight.k for weight in weights),
            weights[0].expanded_uncertainty.unit,
            dof=min((weight.dof for weight in weights if weight.dof), default=None),
            estimate=Quantity.from_si(self.true_mass, weights[0].nominal.unit),
        )
        work.step(
            "Standards",
            f"{name}: true mass and density",
            "M_s = Σ (nominal + correction);  ρ_s = M_s / Σ (M_i / ρ_i)",
            " + ".join(f"({w.nominal.text} + {w.correction.text})" for w in weights),
            f"{shown(self.true_mass, 'g', 12)};  {shown(self.density, 'g/cm³', 6)}",
            "The weights' certificates",
        )

    def apparent_mass(self, air_density: Uncertain) -> Uncertain:
        return self.mass * buoyancy_factor(air_density, self.density)
