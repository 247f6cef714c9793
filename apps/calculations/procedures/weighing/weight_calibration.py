"""NIST SP 250-72, Appendix A: a weight against standards, by double substitution on a scale."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field
from pydantic_core import PydanticKnownError

from ...outcomes.outcome import places_for, value
from ...outcomes.vessel_results import error_of, mean_step, to_places_of
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.vessels import certificate_values
from ...physics.weights import CONVENTIONAL_AIR as CONVENTIONAL_AIR
from ...physics.weights import CONVENTIONAL_DENSITY as CONVENTIONAL_DENSITY
from ...physics.weights import Load, buoyancy_factor, check_density, true_from_conventional
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import MassBasis, Part, Room, Run, WaterSheet, WaterUncertainty, Weight
from ...uncertainty.conformity import check_far_beyond, judge, limit_of
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.outliers import check_scatter
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import Dimension
from ..vessels import terms
from .equal_arm import (
    check_deflections,
    check_difference,
    g_per_cm3,
    grams,
    substitution_difference,
)
from .runs import counted_substitutions

SOURCE = "NIST SP 250-72, Appendix A"
# Neither is from the source.
PLAUSIBLE_DEVIATION = 0.01
SENSITIVITY_DEVIATION = 0.05

_TERMS = (
    terms.REPEATABILITY,
    terms.MASS_STANDARDS,
    terms.WEIGHT_DENSITY,
    ListedTerm(
        "density", "Density of the weight", "uncertainty.density", words="density of the weight$"
    ),
    terms.AIR_DENSITY,
    terms.RESOLUTION,
)


def _present(raw: Any) -> Any:
    if raw in ("", None):
        raise PydanticKnownError("missing")
    return raw


class UnknownWeight(Part):
    nominal_mass: f.PositiveMass
    density: f.WeightDensity
    tolerance: (
        Annotated[Quantity, f.quantity(Dimension.MASS, Dimension.RATIO, positive=True)] | None
    ) = None


class SensitivityWeight(Part):
    mass: f.PositiveMass
    correction: f.Mass | None = None
    mass_basis: MassBasis | None = None
    density: f.WeightDensity


class WeightRun(Run, Room):
    readings: Annotated[
        list[Annotated[f.Mass, BeforeValidator(_present)]], Field(min_length=4, max_length=4)
    ]


class WeightUncertainty(WaterUncertainty):
    density: f.DensityUncertainty | None = None


class WeightSheet(WaterSheet):
    instrument: UnknownWeight
    weights: f.SomeRows[Weight]
    sensitivity_weight: SensitivityWeight
    runs: f.SomeRows[WeightRun]
    uncertainty: WeightUncertainty = WeightUncertainty()


def conventional_mass(mass: Uncertain, density: Uncertain) -> Uncertain:
    """m_c = m (1 − 1.2/ρ) / (1 − 1.2/8000), with densities in kg/m³.

    >>> round(conventional_mass(1000.0, 8400.0), 5)
    1000.00714
    """
    reference = buoyancy_factor(CONVENTIONAL_AIR, CONVENTIONAL_DENSITY)
    return mass * buoyancy_factor(CONVENTIONAL_AIR, density) / reference


def calculate_weight(sheet: WeightSheet, work: Worksheet) -> None:
    item = sheet.instrument
    work.state(
        "The weight was compared with standard weights by double substitution, following "
        f"{SOURCE}. The weighings are corrected for the buoyancy of air. Conventional mass is "
        "that of a weight of 8000 kg/m³ which balances this one in air of 1.2 kg/m³."
    )
    for index, run in enumerate(sheet.runs):
        _, without, with_weight, _ = run.readings
        if not exceeds(with_weight, without):
            cause = (
                f"O₃, {with_weight.text}, has the sensitivity weight on the pan, and is not above "
                f"O₂, {without.text}. Check the order of the readings."
            )
            work.problem(f"runs.{index}.readings.2", cause)
    load = Load(sheet.weights, "weights", "Mass standards", work)
    work.stop_on_problems()
    check_density(item.density, "instrument.density", work)
    densities = Densities(sheet, work)
    density = item.density + work.term(
        "Density of the weight", sheet.uncertainty.density, estimate=item.density
    )
    masses = [_run_mass(sheet, i, load, density, densities, work) for i in range(len(sheet.runs))]
    kept = {
        f"runs.{i}.readings": masses[i] for i in counted_substitutions(sheet.runs, SOURCE, work)
    }
    check_scatter(kept, item.nominal_mass.unit, work)
    _write_results(item, list(kept.values()), density, work)


def _run_mass(
    sheet: WeightSheet,
    index: int,
    load: Load,
    density: Uncertain,
    densities: Densities,
    work: Worksheet,
) -> Uncertain:
    run, section, small = sheet.runs[index], f"Run {index + 1}", sheet.sensitivity_weight
    air = densities.air(run, section=section)
    small_mass = small.mass + (small.correction or 0.0)
    if small.mass_basis == "conventional":
        small_mass = true_from_conventional(small_mass, small.density)
    difference = substitution_difference(
        run.readings, small_mass * buoyancy_factor(air, small.density)
    )
    o1, o2, o3, o4 = map(grams, run.readings)
    work.step(
        section,
        "The weight less the standards, in air (masses in g, densities in g/cm³)",
        "A = (O₂ + O₃ − O₁ − O₄) / [2 (O₃ − O₂)] × m_s (1 − ρ_a/ρ_s)",
        f"({o2} + {o3} − {o1} − {o4}) / [2 × ({o3} − {o2})] × {grams(small_mass)} × "
        f"(1 − {g_per_cm3(air)}/{g_per_cm3(small.density)})",
        shown(value_of(difference), "g", 7),
        SOURCE,
    )
    if u := sheet.uncertainty.balance:
        difference = (
            difference + work.term("Balance, weight", u) - work.term("Balance, standards", u)
        )
    if not run.excluded:
        check_difference(value_of(difference), small.mass, f"runs.{index}.readings.1", work)
    difference = (
        difference
        + terms.resolution_error("weight", sheet, work)
        - terms.resolution_error("standards", sheet, work)
    )
    mass = (difference + load.apparent_mass(air)) / buoyancy_factor(air, density)
    nominal = sheet.instrument.nominal_mass
    work.step(
        section,
        "True mass",
        "m = [A + m_std (1 − ρ_a/ρ_std)] / (1 − ρ_a/ρ)",
        f"[{grams(difference)} + {grams(load.true_mass)} × "
        f"(1 − {g_per_cm3(air)}/{g_per_cm3(load.density)})] / "
        f"(1 − {g_per_cm3(air)}/{g_per_cm3(density)})",
        shown(value_of(mass), nominal.unit),
        SOURCE,
    )
    row: dict[str, Any] = {
        "air_density": value("ρ_a", air, "kg/m³", places=4, detail=True),
        "difference": value("A", difference, "g", digits=6, detail=True),
        "mass": value("True mass", mass, nominal.unit, places=places_for(nominal, nominal.unit, 8)),
    }
    if run.excluded:
        row["excluded"] = run.excluded
    else:
        _check_run(run, value_of(mass), nominal, small.mass, f"runs.{index}.readings", work)
    work.runs.append(row)
    return mass


def _check_run(
    run: WeightRun, mass: float, nominal: Quantity, small: Quantity, field: str, work: Worksheet
) -> None:
    check_deflections(run.readings, f"{field}.3", work)
    deflection = run.readings[2] - run.readings[1]
    if exceeds(abs(deflection / small - 1), SENSITIVITY_DEVIATION):
        cause = (
            f"A sensitivity weight of {small.text} moved the scale by "
            f"{shown(deflection, small.unit, 6)}. Check the weight and the readings."
        )
        work.finding("sensitivity", f"{field}.2", cause)
    if exceeds(abs(mass / nominal - 1), PLAUSIBLE_DEVIATION):
        cause = (
            f"{shown(mass, nominal.unit, 7)} is more than 1 % from the nominal {nominal.text}. "
            "Check the readings and the standards listed."
        )
        work.finding("implausible-mass", f"{field}.1", cause)


def _write_results(
    item: UnknownWeight, masses: list[Uncertain], density: Uncertain, work: Worksheet
) -> None:
    unit = item.nominal_mass.unit
    mean_step(masses, "True mass", "m", unit, SOURCE, work)
    mean = work.mean_of_runs(masses, unit)
    mass = work.measured("True mass", mean, unit)
    conventional = work.measured("Conventional mass", conventional_mass(mean, density), unit)
    correction = to_places_of(mass, "True mass less nominal", mean - item.nominal_mass)
    work.results = {"mass": mass, "conventional_mass": conventional, "correction": correction}
    if item.tolerance:
        judge(conventional, item.nominal_mass, item.tolerance, work)
        limit = limit_of(item.tolerance, Dimension.MASS, item.nominal_mass)
        if not work.has_finding("implausible-mass"):
            check_far_beyond(conventional, item.nominal_mass, limit, work)
        off = value_of(conventional_mass(mean, density)) - item.nominal_mass
        work.results["conventional_correction"] = error_of(
            conventional, "Conventional mass less nominal", off, item.tolerance, item.nominal_mass
        )
        work.state("Conformity is judged on the conventional mass.")
    work.certificate = certificate_values("correction", mass | {"value": correction["value"]})
    work.certificate |= {"nominal": item.nominal_mass.text, "density": item.density.text}
    work.certificate["mass_basis"] = "true"
    work.condition("Assumed density of the weight", item.density.text)
    work.condition("Runs counted", str(len(masses)))


PROCEDURES = [
    Procedure(
        "weight-calibration",
        "Calibration of a weight by double substitution",
        SOURCE,
        WeightSheet,
        calculate_weight,
        version=2,
        terms=_TERMS,
    )
]
