"""SOP 14, Options A and B: from the balance's readings to the volume of water."""

from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.weights import Load
from ...procedure import Procedure
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.rounding import shown, significant
from ..vessels.terms import AGAINST_WEIGHTS, resolution_error
from .checks import check_standard_reading, check_standard_suits
from .results import RunConditions, conditions_of, write_results
from .sheet import BalanceRun, BalanceSheet, OnePointSheet, TwoPointSheet


def one_point_volume(
    filled: Uncertain, empty: Uncertain, balance_factor: Uncertain, water: Uncertain, air: Uncertain
) -> Uncertain:
    """V_t = (O₄ − O₃) [M_s (1 − ρ_a/ρ_s) / (O₂ − O₁)] / (ρ_w − ρ_a)        NIST SOP 14, eq. 3.1

    The bracket is `balance_factor`. Any consistent units will do.

    >>> factor = 2000.000123 * (1 - 0.001169625 / 7.95) / 2000.003
    >>> round(one_point_volume(2648.747, 654.729, factor, 0.99758695, 0.001169625), 4)
    2000.8903
    """
    return (filled - empty) * balance_factor / (water - air)


def two_point_volume(
    filled: Uncertain,
    filled_factor: Uncertain,
    empty: Uncertain,
    empty_factor: Uncertain,
    water: Uncertain,
    air: Uncertain,
) -> Uncertain:
    """V_t = [O₆ F₂ − O₃ F₁] / (ρ_w − ρ_a)        NIST SOP 14, eq. 3.2

    F₂ = M_s2 (1 − ρ_a/ρ_s) / (O₅ − O₄) and F₁ = M_s1 (1 − ρ_a/ρ_s) / (O₂ − O₁).

    >>> round(two_point_volume(700.0, 1.0, 200.0, 1.0, 1.001, 0.001), 6)
    500.0
    """
    return (filled * filled_factor - empty * empty_factor) / (water - air)


def calculate_one_point(sheet: OnePointSheet, work: Worksheet) -> None:
    work.state(_method("Option A, with the balance calibrated at one load"))
    load = Load(sheet.weights, "weights", "Mass standards", work)
    check_standard_suits(load, (r.filled for r in sheet.runs if not r.excluded), "weights", work)
    densities = Densities(sheet, work)

    def volume(index: int) -> tuple[RunConditions, Uncertain]:
        run = sheet.runs[index]
        at = conditions_of(run, index, densities)
        if not run.excluded:
            check_standard_reading(run.standard, run.zero, load, f"runs.{index}.standard", work)
        span = run.standard - run.zero + resolution_error("standard", sheet, work)
        factor = load.apparent_mass(at.air) / span
        filled, empty = _loads(run, sheet, work)
        v_t = one_point_volume(filled, empty, factor, at.water, at.air)
        work.step(
            at.section,
            "Volume at the water's temperature (masses in g, densities in g/cm³)",
            "V_t = (O₄ − O₃) × M_s / (O₂ − O₁) × (1 − ρ_a/ρ_s) / (ρ_w − ρ_a)",
            f"({_plain(run.filled)} − {_plain(run.empty)}) × "
            f"{_factor_text(load, run.standard, run.zero, at)} / {_densities_text(at)}",
            shown(value_of(v_t), "mL"),
            "NIST SOP 14, equation 3.1",
        )
        return at, v_t

    write_results(sheet, sheet.runs, volume, work)


def calculate_two_point(sheet: TwoPointSheet, work: Worksheet) -> None:
    work.state(_method("Option B, with the balance calibrated at the empty and the filled load"))
    light = Load(sheet.empty_weights, "empty_weights", "Mass standards, empty load", work)
    heavy = Load(sheet.filled_weights, "filled_weights", "Mass standards, filled load", work)
    counted = [run for run in sheet.runs if not run.excluded]
    check_standard_suits(light, (run.empty for run in counted), "empty_weights", work)
    check_standard_suits(heavy, (run.filled for run in counted), "filled_weights", work)
    densities = Densities(sheet, work)

    def volume(index: int) -> tuple[RunConditions, Uncertain]:
        run, field = sheet.runs[index], f"runs.{index}.standard"
        at = conditions_of(run, index, densities)
        if not run.excluded:
            check_standard_reading(
                run.standard_empty, run.zero_empty, light, f"{field}_empty", work
            )
            check_standard_reading(
                run.standard_filled, run.zero_filled, heavy, f"{field}_filled", work
            )
        low = run.standard_empty - run.zero_empty + resolution_error("light standard", sheet, work)
        high = (
            run.standard_filled - run.zero_filled + resolution_error("heavy standard", sheet, work)
        )
        empty_factor = light.apparent_mass(at.air) / low
        filled_factor = heavy.apparent_mass(at.air) / high
        filled, empty = _loads(run, sheet, work)
        v_t = two_point_volume(filled, filled_factor, empty, empty_factor, at.water, at.air)
        work.step(
            at.section,
            "Volume at the water's temperature (masses in g, densities in g/cm³)",
            "V_t = [O₆ × M_s2 / (O₅ − O₄) × (1 − ρ_a/ρ_s) − O₃ × M_s1 / (O₂ − O₁) × (1 − ρ_a/ρ_s)]"
            " / (ρ_w − ρ_a)",
            f"[{_plain(run.filled)} × "
            f"{_factor_text(heavy, run.standard_filled, run.zero_filled, at)}"
            f" − {_plain(run.empty)} × "
            f"{_factor_text(light, run.standard_empty, run.zero_empty, at)}]"
            f" / {_densities_text(at)}",
            shown(value_of(v_t), "mL"),
            "NIST SOP 14, equation 3.2",
        )
        return at, v_t

    write_results(sheet, sheet.runs, volume, work)


def _loads(run: BalanceRun, sheet: BalanceSheet, work: Worksheet) -> tuple[Uncertain, Uncertain]:
    u = sheet.uncertainty.balance
    filled = run.filled + work.term("Balance, filled", u, estimate=run.filled)
    empty = run.empty + work.term("Balance, empty", u, estimate=run.empty)
    return (
        filled + resolution_error("filled", sheet, work),
        empty + resolution_error("empty", sheet, work),
    )


def _method(option: str) -> str:
    return (
        "The volume was found by weighing pure water on an electronic balance, following "
        f"NIST SOP 14, {option}. The weighings are corrected for the buoyancy of air."
    )


def _plain(mass: float) -> str:
    return significant(mass * 1000, 12)


def _density(density: Uncertain) -> str:
    return significant(value_of(density) / 1000, 8)


def _factor_text(load: Load, standard: float, zero: float, at: RunConditions) -> str:
    return (
        f"{_plain(load.true_mass)} / ({_plain(standard)} − {_plain(zero)}) × "
        f"(1 − {_density(at.air)}/{_density(load.density)})"
    )


def _densities_text(at: RunConditions) -> str:
    return f"({_density(at.water)} − {_density(at.air)})"


PROCEDURES = [
    Procedure(
        "balance-one-point",
        "Gravimetric calibration, Option A",
        "NIST SOP 14",
        OnePointSheet,
        calculate_one_point,
        version=2,
        terms=AGAINST_WEIGHTS,
    ),
    Procedure(
        "balance-two-point",
        "Gravimetric calibration, Option B",
        "NIST SOP 14",
        TwoPointSheet,
        calculate_two_point,
        version=2,
        terms=AGAINST_WEIGHTS,
    ),
]
