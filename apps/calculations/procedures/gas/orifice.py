"""ASTM D1071, 25.2 and 25.3: the flow coefficient of a small orifice."""

import statistics
from itertools import pairwise
from typing import Any

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds
from ...values.rounding import shown
from ..meters.agreement import Reading, Trial, check_between_rates
from ..meters.limits import MeterTolerances
from .bench import Bench, number
from .checks import check_for_leaks
from .curves import curve_plot, mean_over_points, points_of
from .physics import INCH_OF_WATER, POUND_PER_CUBIC_FOOT, orifice_coefficient
from .pressures import PressureDrop
from .sheet import PROVER_TERM, SOURCE, LengthOrZero
from .timed_prover import (
    TimedRun,
    TimedSheet,
    TimedUncertainty,
    check_timed_runs,
    density_and_mass_rate,
    flow_at_inlet,
    timed_readings,
)
from .unit_system import is_inch_pound, rate_unit
from .verdicts import Verdicts

REACH = 3 * INCH_OF_WATER  # 25.3: how far from its drop one coefficient serves
SAME_DROP = 0.05
# Not from the source: orifices, nozzles and venturis lie well inside this.
PLAUSIBLE_COEFFICIENTS = (0.3, 1.3)
# Nor these: the span of K at one drop, and its change to a drop within reach.
USUAL_SPAN, USUAL_CHANGE = 0.02, 0.04


class Orifice(Part):
    diameter: f.Length


class OrificeRun(TimedRun):
    humidity: f.Humidity
    pressure_drop: PressureDrop


class OrificeUncertainty(TimedUncertainty):
    diameter: LengthOrZero | None = None


class OrificeSheet(TimedSheet):
    instrument: Orifice
    use_pressure_drops: f.Rows[PressureDrop] = []
    runs: f.SomeRows[OrificeRun]
    uncertainty: OrificeUncertainty = OrificeUncertainty()


def calculate(sheet: OrificeSheet, work: Worksheet) -> None:
    bench, unit = Bench(work), sheet.runs[0].pressure_drop.unit
    work.state(
        "A timed bell prover measured the air that passed through the orifice, following "
        f"{SOURCE}, 25.2. The coefficient is K in Q = 0.0997 K D² √(h/ρ), for Q in ft³/s at the "
        "inlet, D in inches, h in inches of water and ρ in lb/ft³. A value of K serves within "
        "3 inches of water of the drop at which it was found."
    )
    work.condition("Diameter of the orifice", sheet.instrument.diameter.text)
    runs = [_run(sheet, run, unit, bench) for run in bench.each(sheet.runs)]
    kept = work.counted(sheet.runs, 1, SOURCE)
    drops = {index: runs[index][1] for index in kept}
    rows: list[dict[str, Any]] = []
    points = points_of(drops, SAME_DROP)
    for point in points:
        drop = mean([drops[index] for index in point])
        coefficient = bench.mean_of_repeats(
            {i: runs[i][0] for i in point}, "", shown(drop, unit, 4)
        )
        rows.append(
            {
                "pressure_drop": value("Pressure drop", drop, unit, digits=4),
                "runs": str(len(point)),
                "coefficient": work.measured("Coefficient K", coefficient, ""),
            }
        )
    coefficients = {index: runs[index][0] for index in kept}
    overall = mean_over_points(coefficients, points, "pressure drop", bench)
    bench.mean_step("K", coefficients, "", "25.3")
    is_wide = exceeds(max(drops.values()) - min(drops.values()), 2 * REACH)
    work.results["coefficient"] = work.measured("Mean coefficient K", overall, "", detail=is_wide)
    if len(rows) > 1:
        work.results["drops"], work.captions["drops"] = rows, "Coefficient at each pressure drop"
        title = "Coefficient against pressure drop"
        work.plots.append(curve_plot(title, rows, "pressure_drop", "coefficient"))
    check_for_leaks(sheet.leak_check, "", bench)
    _check_drops_of_use(sheet, sorted(drops.values()), work)
    check_timed_runs(sheet.runs, work)
    _check_agreement(sheet, points, coefficients, drops, work)


def _check_agreement(
    sheet: OrificeSheet,
    points: list[list[int]],
    coefficients: dict[int, Uncertain],
    drops: dict[int, float],
    work: Worksheet,
) -> None:
    """One K serves within reach of its drop (25.3), so neighbouring points have to agree."""
    usual = statistics.median(map(value_of, coefficients.values()))
    verdicts, named = Verdicts(MeterTolerances(), None, USUAL_SPAN, work), []
    for point in points:
        trials = []
        for index in point:
            run = sheet.runs[index]
            drop = Reading(f"runs.{index}.pressure_drop", run.pressure_drop, -0.5)
            error = value_of(coefficients[index]) / usual - 1
            trials.append(Trial(error, [*timed_readings(run, index), drop]))
        name = shown(drops[point[0]], sheet.runs[0].pressure_drop.unit, 4)
        verdicts.repeats(name, trials)
        named.append((drops[point[0]], (name, trials)))
    for (low, below), (high, above) in pairwise(named):
        limit = USUAL_CHANGE * max(1, (high - low) / REACH)
        check_between_rates(dict([below, above]), limit, "the most that is usual", work)


def _run(sheet: OrificeSheet, run: OrificeRun, unit: str, bench: Bench) -> tuple[Uncertain, float]:
    """The run's coefficient and pressure drop."""
    volume_unit, stated = sheet.runs[0].volume.unit, sheet.instrument.diameter
    flow = flow_at_inlet(sheet, run, rate_unit(volume_unit), bench)
    density, shown_air = density_and_mass_rate(flow, is_inch_pound(volume_unit), bench)
    drop = bench.pressure_drop(run.pressure_drop)
    diameter = stated + bench.error("Diameter", "diameter", stated)
    coefficient = orifice_coefficient(flow.rate, diameter, drop, density)
    bench.step(
        "Flow coefficient",
        "K = Q₁ / (0.0997 D₂² √(h/ρ₁))",
        f"{number(flow.rate, 'ft³/s')} / (0.0997 × ({number(stated, 'in')})² × "
        f"√({number(drop, 'inH2O')} / {number(density, 'lb/ft³')}))",
        number(coefficient, "", 6),
        "25.2",
    )
    low, high = PLAUSIBLE_COEFFICIENTS
    if not low <= value_of(coefficient) <= high:
        cause = f"K comes to {number(coefficient, '', 3)}. Check the diameter, the drop and units."
        bench.finding("implausible-coefficient", "pressure_drop", cause)
    head = (drop / INCH_OF_WATER) / (density / POUND_PER_CUBIC_FOOT)
    bench.add_row(
        {
            "pressure_drop": value("h", drop, unit, digits=5),
            "rate": value("Q₁", flow.rate, rate_unit(volume_unit), digits=5),
            **shown_air,
            "head": value("h/ρ₁, in inH2O and lb/ft³", head, "", digits=4, detail=True),
            "coefficient": value("K", coefficient, "", places=4),
        }
    )
    return coefficient, value_of(drop)


def _check_drops_of_use(sheet: OrificeSheet, tested: list[float], work: Worksheet) -> None:
    """25.3. Every drop between the lowest and the highest of use needs a test near it."""
    if not sheet.use_pressure_drops:
        return
    low, high = min(sheet.use_pressure_drops), max(sheet.use_pressure_drops)
    work.condition("Stated drops in use", " to ".join(dict.fromkeys((low.text, high.text))))
    between = [mean(pair) for pair in pairwise(tested) if low < mean(pair) < high]
    for drop in (low, high, *between):
        if exceeds(min(abs(drop - one) for one in tested), REACH):
            cause = (
                f"No run is within 3 inH2O of {shown(drop, low.unit, 3)}. "
                f"{SOURCE}, 25.3, asks for another value of K there."
            )
            work.finding("drops-not-covered", "use_pressure_drops", cause)


PROCEDURES = [
    Procedure(
        "orifice-meter",
        "Orifice meter against a timed prover",
        f"{SOURCE}, section 25",
        OrificeSheet,
        calculate,
        reports_runs=True,
        terms=(PROVER_TERM,),
    )
]
