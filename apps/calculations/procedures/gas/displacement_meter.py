"""ASTM D1071, sections 22 to 24: a diaphragm, rotary or large wet meter against a bell."""

from typing import Any

from ...outcomes.outcome import Level, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds, outside
from ...values.rounding import shown
from ...values.units import in_unit
from ..meters.agreement import Reading
from ..meters.limits import Band
from .bench import Bench, number
from .checks import METER_RANGES, check_bell_rate, check_for_leaks
from .curves import curve_plot, mean_over_points, points_of
from .displacement_conditions import at_the_meter
from .displacement_sheet import Meter, ProofRun, ProofSheet
from .sheet import PROVER_TERM, SOURCE
from .standards import prover_volume
from .steady import check_conditions, check_near_the_bell
from .unit_system import rate_unit
from .verdicts import Measured, Verdicts
from .wet_meter import check_test_rate, write_certificate

# The shares of the rated capacity that count as the rates of 23.4 and 24.1.
LOW_RATES = {
    "diaphragm-meter": (0.1, 0.3, "one fifth", "23.4"),
    "rotary-meter": (0, 0.1, "5 to 10 %", "24.1"),
}
FULL_RATE = 0.8
PLAUSIBLE_CORRECTION = 0.1
REPEAT_PAST = 0.8  # of the tolerance
# Not from the source: for a meter with no tolerance, at one rate and between rates.
USUAL_SPAN, USUAL_CHANGE = 0.01, 0.03


def meter_correction(prover: Uncertain, meter: Uncertain) -> Uncertain:
    """c = (A − B) / B        ASTM D1071, eq. 3

    >>> round(meter_correction(1.98, 2.0), 9)
    -0.01
    """
    return (prover - meter) / meter


def calculate(sheet: ProofSheet, work: Worksheet) -> None:
    bench, meter, first = Bench(work), sheet.instrument, sheet.runs[0]
    stated = meter.rated_capacity or first.rate
    flow = stated.unit if stated else rate_unit(first.meter.unit)
    work.state(
        f"Air was passed from a bell prover through the meter, following {SOURCE}, sections 22 to "
        "24. The true volume is the meter's indication times (1 + correction/100), so a meter "
        "with a negative correction reads high."
    )
    _describe(sheet, work)
    runs = [_run(sheet, run, flow, bench) for run in bench.each(sheet.runs)]
    kept = work.counted(sheet.runs, 1, SOURCE)
    rates = {index: runs[index][1] for index in kept}
    rows, corrections, points = [], [], points_of(rates)
    fastest = meter.rated_capacity or max(rates.values())
    verdicts = Verdicts(sheet.tolerances, meter.tolerance, USUAL_SPAN, work, capacity=fastest)
    for point in points:
        rate = mean([rates[index] for index in point])
        each = {index: runs[index][0] for index in point}
        corrections.append(bench.mean_of_repeats(each, "%", shown(rate, flow, 4)))
        bench.mean_step("c", each, "%", "23.4", f"Correction at {shown(rate, flow, 4)}")
        measured = {i: Measured(each[i], _readings(sheet.runs[i], i)) for i in point}
        rows.append(_point(meter, rate, corrections[-1], measured, flow, verdicts))
    verdicts.conclude(USUAL_CHANGE)
    largest = max(range(len(rows)), key=lambda i: round(abs(value_of(corrections[i])), 12))
    label = "Largest correction" if len(rows) > 1 else "Correction"
    work.results = {"correction": work.measured(label, corrections[largest], "%"), "rates": rows}
    work.captions["rates"] = "Correction at each rate. Minus means that the meter reads high"
    if meter.kind == "wet-meter":
        factors = {index: 1 + runs[index][0] for index in kept}
        one = len(points) == 1
        factor = 1 + corrections[0] if one else mean_over_points(factors, points, "rate", bench)
        write_certificate(factor, sheet.factor_at or "inlet", work)
    if len(rows) > 1:
        levels = _levels(verdicts.band)
        work.plots.append(curve_plot("Correction curve", rows, "rate", "correction", levels))
    check_for_leaks(sheet.leak_check, "23.1", bench)
    _check_rates(sheet, list(rates.values()), bench)
    _check_readings(sheet, kept, work)


def _describe(sheet: ProofSheet, work: Worksheet) -> None:
    meter, is_wet = sheet.instrument, sheet.instrument.kind == "wet-meter"
    if meter.compensated_to is not None:
        if is_wet:
            work.refuse("instrument.compensated_to", "A wet meter has no compensator.")
        work.condition("The meter's index counts at", meter.compensated_to.text)
        work.state("The true volume is referred to the temperature at which the index counts.")
    if sheet.factor_at and not is_wet:
        work.refuse("factor_at", "Only a wet meter's test uses this. Leave it blank.")
    for index, run in enumerate(sheet.runs):
        if sheet.factor_at == "outlet" and run.meter_gauge_pressure is None:
            cause = "A factor for the outlet needs the pressure there."
            work.refuse(f"runs.{index}.meter_gauge_pressure", cause, blank=True)


def _readings(run: ProofRun, index: int) -> list[Reading]:
    return [
        Reading(f"runs.{index}.prover", run.prover),
        Reading(f"runs.{index}.meter", run.meter, -1),
    ]


def _check_readings(sheet: ProofSheet, kept: list[int], work: Worksheet) -> None:
    check_conditions(sheet.runs, work)
    check_near_the_bell(sheet.runs, "meter_temperature", work)
    if unread := [index for index in kept if sheet.runs[index].prover_temperature is None]:
        cause = (
            "Record the air's temperature in the prover and at the meter. Each 1 °C between them "
            "is 0.34 % of the volume, and U has to allow for what was not read."
        )
        field = f"runs.{unread[0]}.prover_temperature"
        work.finding("no-temperatures", field, cause, since="1.1.0")


def _run(sheet: ProofSheet, run: ProofRun, flow: str, bench: Bench) -> tuple[Uncertain, float]:
    """The run's correction and rate."""
    unit = run.meter.unit
    delivered, k = prover_volume(sheet.standard, run.prover_start, run.prover, "prover", bench)
    volume = at_the_meter(sheet, run, delivered, bench)
    indicated = run.meter + bench.error("Reading of the meter", "meter_reading")
    correction = meter_correction(volume, indicated)
    numbers = f"({number(volume, unit)} − {run.meter.text}) / {run.meter.text}"
    result = number(correction, "%", 5)
    bench.step("Correction to the meter", "c = (A − B) / B", numbers, result, "equation 3")
    if exceeds(abs(value_of(correction)), PLAUSIBLE_CORRECTION):
        cause = f"The correction is {number(correction, '%', 3)}. Check the readings and units."
        bench.finding("implausible-volume", "prover", cause)
    if run.duration:
        rate = value_of(volume) / run.duration
    elif run.rate:
        rate = float(run.rate)
    else:
        bench.work.refuse(bench.field("rate"), "Enter the rate, or the run's time.", blank=True)
    key = "duration" if run.duration else "rate"
    check_bell_rate(rate, sheet.standard, flow, key, bench)
    capacity = sheet.instrument.rated_capacity
    if capacity and exceeds(rate, 1.1 * capacity):
        cause = f"{shown(rate, flow, 4)} is above the meter's rated {capacity.text}."
        bench.finding("operating-range", key, cause)
    bench.add_row(
        {
            "rate": value("Rate", rate, flow, digits=4),
            "meter": value("Meter", run.meter, unit),
            "prover": value("Prover's scale", run.prover, unit),
            "prover_correction": value("Prover's K", k, "%", places=3, detail=True),
            "volume": value("True volume", volume, unit, digits=6),
            "proof": value("Proof", 1 + correction, "%", places=2),
            "correction": value("Correction", correction, "%", places=3),
        }
    )
    return correction, rate


def _point(
    meter: Meter,
    rate: float,
    correction: Uncertain,
    runs: dict[int, Measured],
    flow: str,
    verdicts: Verdicts,
) -> dict[str, Any]:
    work, name, error = verdicts.work, shown(rate, flow, 4), value_of(correction)
    row: dict[str, Any] = {"rate": value("Rate", rate, flow, digits=4)}
    if meter.rated_capacity:
        row["share"] = value("Of capacity", rate / meter.rated_capacity, "%", places=0)
    row |= {"runs": str(len(runs)), "correction": work.measured("Correction", correction, "%")}
    if verdict := verdicts.point(name, row["correction"], runs, 0.0):
        row["verdict"] = verdict
    band = verdicts.band
    if band and len(runs) < 2 and exceeds(abs(error), REPEAT_PAST * band.toward(error)):
        cause = f"At {name} the meter is past 80 % of its tolerance. Repeat it."
        work.finding("repeat-test", "runs", cause)
    return row


def _levels(band: Band | None) -> list[Level]:
    levels: list[Level] = [{"label": "True reading", "y": 0.0, "style": "centre"}]
    for limit in (band.plus, -band.minus) if band else ():
        levels.append({"label": "Tolerance", "y": in_unit(limit, "%"), "style": "limit"})
    return levels


def _check_rates(sheet: ProofSheet, rates: list[float], bench: Bench) -> None:
    kind, capacity = sheet.instrument.kind, sheet.instrument.rated_capacity
    if kind == "wet-meter" and sheet.use_rate:
        check_test_rate(rates, sheet.use_rate, "use_rate", bench)
    if sheet.use_rate:
        bench.work.condition("Stated rate of use", sheet.use_rate.text)
    if capacity is None:
        return
    bench.work.condition("Rated capacity", capacity.text)
    METER_RANGES[kind].capacity.check(capacity, capacity.unit, "instrument.rated_capacity", bench)
    if kind not in LOW_RATES:
        return
    low, high, words, clause = LOW_RATES[kind]
    wanted = []
    if all(outside(rate / capacity, low, high) for rate in rates):
        wanted.append(f"at about {words} of the rated capacity")
    # 24.1 lets a rotary meter's test stop at its highest rate of use.
    top = sheet.use_rate if kind == "rotary-meter" and sheet.use_rate else capacity
    if exceeds(FULL_RATE * top, max(rates)):
        wanted.append(f"near {top.text}")
    if wanted:
        cause = f"{SOURCE}, {clause}, also tests {' and '.join(wanted)}."
        bench.finding("rates-not-covered", "runs", cause)


PROCEDURES = [
    Procedure(
        "meter-against-prover",
        "Gas meter against a bell prover",
        f"{SOURCE}, sections 22 to 24",
        ProofSheet,
        calculate,
        reports_runs=True,
        version=2,
        terms=(PROVER_TERM,),
    )
]
