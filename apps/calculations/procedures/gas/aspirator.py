"""ASTM D1071, section 20 and Table 3: a wet meter by the weight of displaced water."""

from typing import Any, NamedTuple

from ...outcomes.outcome import places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.water import AIR_SATURATION_LIMIT, tanaka
from ...procedure import Procedure
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ..weighing.scale import FittedScale
from .aspirator_sheet import AspiratorRun, AspiratorSheet
from .bench import Bench, number, pressure_ratio_text, temperature_ratio_text
from .checks import check_falling_pressure
from .curves import curve_plot, mean_over_points, points_of
from .physics import GasState, moist, pressure_ratio, temperature_ratio
from .sheet import READING_TERM, SOURCE
from .steady import check_conditions
from .unit_system import rate_unit
from .verdicts import Verdicts
from .wet_meter import (
    RANGES,
    USUAL_CHANGE,
    check_test_rate,
    measured_runs,
    verdicts_for,
    water_temperatures,
    write_factor,
)

# Table 3 passes through the weight of water at its greatest density. The choice cancels.
GREATEST_DENSITY = tanaka(3.983035)


class Correction(NamedTuple):
    key: str
    title: str
    factor: Uncertain
    equation: str
    numbers: str


def buoyancy_factor(air: Uncertain, water: Uncertain, weights: float) -> Uncertain:
    """True mass over the weight read: (1 − ρ_a/ρ_s) / (1 − ρ_a/ρ_w). Table 3 takes 1.00106.

    >>> round(buoyancy_factor(1.2, 997.0, 8400.0), 5)
    1.00106
    """
    return (1 - air / weights) / (1 - air / water)


def calculate(sheet: AspiratorSheet, work: Worksheet) -> None:
    bench, densities, meter = Bench(work), Densities(sheet, work), sheet.instrument
    unit = (meter.revolution or sheet.runs[0].end).unit
    flow = sheet.use_rate.unit if sheet.use_rate else rate_unit(unit)
    work.state(
        f"Saturated {sheet.medium or 'air'} was drawn through the meter by water running from an "
        f"aspirator bottle, and the water was weighed, following {SOURCE}, section 20. The weight "
        "is corrected for buoyancy, and the volume for the differences of temperature, pressure "
        "and water vapour between the bottle and the meter."
    )
    for key in ("expansion", "meniscus"):
        if getattr(sheet.uncertainty, key) is not None:
            work.problem(f"uncertainty.{key}", "This method has no such term. Use “other”.")
    runs = [_run(sheet, run, unit, flow, densities, bench) for run in bench.each(sheet.runs)]
    kept = work.counted(sheet.runs, 1, SOURCE)
    factors, rates = ({index: runs[index][part] for index in kept} for part in (0, 1))
    points, in_use = points_of(rates), None
    factor = mean_over_points(factors, points, "rate", bench)
    bench.mean_step("F", factors, "", "20.3")
    if use_rate := sheet.use_rate:
        nearest = min(points, key=lambda point: abs(mean([rates[i] for i in point]) - use_rate))
        in_use = mean([factors[index] for index in nearest])
    write_factor(sheet, factor, meter.revolution, bench, in_use, sheet.factor_at)
    if meter.revolution:
        volume = factor * meter.revolution
        work.results["revolution"] = work.measured("Volume of one revolution", volume, unit)
    if sheet.use_rate:
        check_test_rate(list(rates.values()), sheet.use_rate, "use_rate", bench)
    check_conditions(sheet.runs, work)
    verdicts = verdicts_for(sheet, work)
    if len(points) == 1:
        work.results["rate"] = value("Rate of the test", mean(list(rates.values())), flow, digits=3)
        each = measured_runs({index: sheet.runs[index] for index in kept}, factors)
        verdicts.point("the test's rate", work.results["factor"], each, 1.0)
        verdicts.conclude()
        return
    rows = [_point(sheet, point, factors, rates, flow, verdicts) for point in points]
    verdicts.conclude(USUAL_CHANGE)
    work.results["rates"], work.captions["rates"] = rows, "Factor at each rate"
    work.plots.append(curve_plot("Calibration curve", rows, "rate", "factor"))
    work.state(
        "The single factor is the mean over all rates. For one rate, take it from the curve."
    )


def _point(
    sheet: AspiratorSheet,
    point: list[int],
    factors: dict[int, Uncertain],
    rates: dict[int, float],
    flow: str,
    verdicts: Verdicts,
) -> dict[str, Any]:
    rate, bench = mean([rates[index] for index in point]), Bench(verdicts.work)
    factor = bench.mean_of_repeats({i: factors[i] for i in point}, "", shown(rate, flow, 4))
    result = bench.work.measured("Factor", factor, "")
    row = {"rate": value("Rate", rate, flow, digits=3), "runs": str(len(point)), "factor": result}
    each = measured_runs({index: sheet.runs[index] for index in point}, factors)
    verdict = verdicts.point(shown(rate, flow, 4), result, each, 1.0)
    return row | {"verdict": verdict} if verdict else row


def _run(
    sheet: AspiratorSheet,
    run: AspiratorRun,
    unit: str,
    flow: str,
    densities: Densities,
    bench: Bench,
) -> tuple[Uncertain, float]:
    """The run's factor and rate."""
    in_meter, in_bottle = _states(sheet, run, bench)
    air = densities.air(run, section=bench.section)
    water = densities.water(in_bottle.temperature, bench.section, run.water_density)
    weight = _weight(sheet, run, bench)
    row: dict[str, Any] = {}
    mass, places = run.water.unit, places_for(run.water, run.water.unit, 6)
    if sheet.scale_fit:
        row["scale_correction"] = value(
            "Scale", weight - run.water, mass, places=places, detail=True
        )
    buoyancy = _buoyancy(sheet, air, water, bench.work)
    for correction in (buoyancy, *_corrections(sheet, run, water, in_bottle, in_meter)):
        added = weight * (correction.factor - 1)
        bench.step(
            f"Correction for {correction.title}",
            f"W [{correction.equation} − 1]",
            f"{number(weight, mass)} × [{correction.numbers} − 1]",
            number(added, mass, 4),
            "Table 3",
        )
        label = correction.title.capitalize()
        row[correction.key] = value(label, added, mass, places=places, detail=True)
        weight = weight + added
    volume = weight / GREATEST_DENSITY
    density = "lb/ft³" if mass == "lb" else "kg/m³"
    numbers = f"{number(weight, mass)} / {number(GREATEST_DENSITY, density)}"
    bench.step("Gas through the meter", "V = W / ρ_max", numbers, number(volume, unit), "Table 3")
    indicated = Quantity.from_si(run.end - run.start, unit)
    factor = volume / (indicated + bench.error("Reading of the meter", "reading"))
    numbers = f"{number(volume, unit)} / ({run.end.text} − {run.start.text})"
    bench.step("Factor", "F = V / (R_end − R_start)", numbers, number(factor, ""), "17.1.2")
    bench.check_plausible(volume, indicated, "water")
    _check_whole_turns(indicated, sheet.instrument.revolution, bench)
    rate = value_of(volume) / run.duration
    bench.add_row(
        row
        | {
            "corrected_weight": value("Corrected weight", weight, mass, places=places, detail=True),
            "gas_volume": value("Gas volume", volume, unit, places=places_for(indicated, unit, 5)),
            "rate": value("Rate", rate, flow, digits=3),
            "factor": value("Factor", factor, "", places=5),
        }
    )
    return factor, rate


def _weight(sheet: AspiratorSheet, run: AspiratorRun, bench: Bench) -> Uncertain:
    """The water's net weight, through the fit of the scale's calibration if there is one."""
    work, stated = bench.work, sheet.uncertainty
    filled, empty = (
        work.term(f"Balance, {load}", stated.balance, dof=stated.balance_dof)
        for load in ("filled", "empty")
    )
    if sheet.scale_fit is None:
        return run.water + filled - empty
    scale, bucket = FittedScale(sheet.scale_fit, work), sheet.bucket or 0.0
    gross, tare = (
        scale.indicated(
            Quantity.from_si(mass, run.water.unit), load, bench.field("water"), bench.section
        )
        for mass, load in ((bucket + run.water, "filled"), (bucket, "empty"))
    )
    return gross + filled - tare - empty


def _buoyancy(
    sheet: AspiratorSheet, air: Uncertain, water: Uncertain, work: Worksheet
) -> Correction:
    rho_a, rho_w = significant(value_of(air)), significant(value_of(water))
    if sheet.scale_fit:
        # The fit has taken off the air that the weights displaced.
        factor, symbols, numbers = 1 / (1 - air / water), "1", "1"
    elif sheet.weights_density:
        factor, symbols = buoyancy_factor(air, water, sheet.weights_density), "(1 − ρ_a/ρ_s)"
        numbers = f"(1 − {rho_a}/{significant(sheet.weights_density)})"
    else:
        cause = "Enter the density of the weights, or pick a scale that has a fit."
        work.refuse("weights_density", cause, blank=True)
    equation, numbers = f"{symbols} / (1 − ρ_a/ρ_w)", f"{numbers} / (1 − {rho_a}/{rho_w})"
    return Correction("buoyancy_correction", "buoyancy", factor, equation, numbers)


def _states(sheet: AspiratorSheet, run: AspiratorRun, bench: Bench) -> tuple[GasState, GasState]:
    t_meter, t_bottle = water_temperatures(run, bench)
    if outside(value_of(t_bottle), 0, 40):
        cause = f"Corrected, {number(t_bottle, '°C', 5)} is outside 0 to 40 °C."
        bench.work.refuse(bench.field("bottle_temperature"), cause)
    is_saturated = sheet.air_saturated or sheet.formulas.air_saturated
    if is_saturated and exceeds(value_of(t_bottle), AIR_SATURATION_LIMIT):
        cause = "The correction for dissolved air is stated for 0 to 25 °C only."
        bench.finding("air-saturation-range", "bottle_temperature", cause)
    route = "from the meter to the bottle"
    check_falling_pressure(run.meter_pressure, run.bottle_pressure, route, "bottle_pressure", bench)
    atmosphere = bench.barometer(sheet.pressure)
    meter = bench.manometer(run.meter_pressure, "Gauge pressure at the meter")
    bottle = bench.manometer(run.bottle_pressure, "Gauge pressure in the bottle")
    RANGES.pressure.check(meter, run.meter_pressure.unit, "meter_pressure", bench)
    if sheet.factor_at == "outlet":
        meter = _at_the_outlet(run, bottle, bench)
    return (
        bench.possible(moist(t_meter, atmosphere + meter), "meter_pressure"),
        bench.possible(moist(t_bottle, atmosphere + bottle), "bottle_pressure"),
    )


def _at_the_outlet(run: AspiratorRun, in_bottle: Uncertain, bench: Bench) -> Uncertain:
    """The gauge pressure. Only a hose lies between the outlet and the bottle."""
    outlet = run.outlet_pressure
    if outlet is None:
        bench.work.state(
            "Where none was read at the meter's outlet, the bottle's pressure is used."
        )
        return in_bottle
    route = "from the inlet to the outlet, and on to the bottle"
    check_falling_pressure(run.meter_pressure, outlet, route, "outlet_pressure", bench)
    check_falling_pressure(outlet, run.bottle_pressure, route, "outlet_pressure", bench)
    return bench.manometer(outlet, "Gauge pressure at the outlet")


def _corrections(
    sheet: AspiratorSheet,
    run: AspiratorRun,
    water: Uncertain,
    in_bottle: GasState,
    in_meter: GasState,
) -> list[Correction]:
    """Those after Table 3's buoyancy. Each applies to the weight as corrected so far."""
    return [
        Correction(
            "density_correction",
            "density",
            GREATEST_DENSITY / water,
            "ρ_max / ρ_w",
            f"{significant(GREATEST_DENSITY)} / {significant(value_of(water))}",
        ),
        Correction(
            "temperature_correction",
            "temperature",
            temperature_ratio(in_bottle, in_meter),
            "T_m / T_b",
            temperature_ratio_text(in_bottle, in_meter, run.meter_temperature.unit),
        ),
        Correction(
            "pressure_correction",
            "pressure",
            pressure_ratio(in_bottle, in_meter),
            "(p_b − e_b) / (p_m − e_m)",
            pressure_ratio_text(in_bottle, in_meter, sheet.pressure.unit),
        ),
    ]


def _check_whole_turns(indicated: float, revolution: Quantity | None, bench: Bench) -> None:
    """The drum's compartments differ, so only whole revolutions give its mean."""
    turns = indicated / revolution if revolution else 1.0
    if abs(turns - round(turns)) > 0.02 or round(turns) == 0:
        cause = f"This is {significant(turns, 3)} revolutions. {SOURCE}, 20.3, runs whole ones."
        bench.finding("part-revolution", "end", cause)


PROCEDURES = [
    Procedure(
        "wet-meter-aspirator",
        "Wet meter by weighed water",
        f"{SOURCE}, sections 20 and 21",
        AspiratorSheet,
        calculate,
        version=2,
        terms=(READING_TERM,),
    )
]
