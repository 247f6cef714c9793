"""ASTM D1071, sections 22 to 24: a diaphragm, rotary or large wet meter against a bell."""

from typing import Any

from ...outcomes.outcome import Level, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...uncertainty.conformity import judge
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import in_unit
from .bench import Bench, number
from .checks import METER_RANGES, check_bell_rate, check_for_leaks
from .curves import curve_plot, points_of
from .displacement_conditions import at_the_meter
from .displacement_sheet import Meter, ProofRun, ProofSheet
from .sheet import SOURCE
from .standards import prover_volume
from .unit_system import rate_unit
from .wet_meter import check_test_rate

# The shares of the rated capacity that count as the rates of 23.4 and 24.1.
LOW_RATES = {
    "diaphragm-meter": (0.1, 0.3, "one fifth", "23.4"),
    "rotary-meter": (0, 0.1, "5 to 10 %", "24.1"),
}
FULL_RATE = 0.8
PLAUSIBLE_CORRECTION = 0.1
REPEAT_PAST = 0.8  # of the tolerance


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
    runs = [_run(sheet, run, flow, bench) for run in bench.each(sheet.runs)]
    kept = work.counted(sheet.runs, 1, SOURCE)
    rates = {index: runs[index][1] for index in kept}
    rows, corrections = [], []
    for point in points_of(rates):
        rate = mean([rates[index] for index in point])
        each = {index: runs[index][0] for index in point}
        corrections.append(bench.mean_of_repeats(each, "%", shown(rate, flow, 4)))
        bench.mean_step("c", each, "%", "23.4", f"Correction at {shown(rate, flow, 4)}")
        rows.append(_point(meter, rate, corrections[-1], len(point), flow, work))
    largest = max(range(len(rows)), key=lambda i: round(abs(value_of(corrections[i])), 12))
    label = "Largest correction" if len(rows) > 1 else "Correction"
    work.results = {"correction": work.measured(label, corrections[largest], "%"), "rates": rows}
    work.captions["rates"] = "Correction at each rate"
    if len(rows) > 1:
        levels = _levels(meter.tolerance)
        work.plots.append(curve_plot("Correction curve", rows, "rate", "correction", levels))
    check_for_leaks(sheet.leak_check, "23.1", bench)
    _check_rates(sheet, list(rates.values()), bench)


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
            "prover_correction": value("Prover's K", k, "%", places=3, detail=True),
            "volume": value("True volume", volume, unit, digits=6),
            "proof": value("Proof", 1 + correction, "%", places=2),
            "correction": value("Correction", correction, "%", places=3),
        }
    )
    return correction, rate


def _point(
    meter: Meter, rate: float, correction: Uncertain, count: int, flow: str, work: Worksheet
) -> dict[str, Any]:
    row: dict[str, Any] = {"rate": value("Rate", rate, flow, digits=4)}
    if meter.rated_capacity:
        row["share"] = value("Of capacity", rate / meter.rated_capacity, "%", places=0)
    row |= {"runs": str(count), "correction": work.measured("Correction", correction, "%")}
    if meter.tolerance:
        row["verdict"] = judge(row["correction"], 0.0, meter.tolerance, work)
        if count < 2 and exceeds(abs(value_of(correction)), REPEAT_PAST * meter.tolerance):
            cause = f"At {shown(rate, flow, 4)} the meter is past 80 % of its tolerance. Repeat it."
            work.finding("repeat-test", "runs", cause)
    return row


def _levels(tolerance: Quantity | None) -> list[Level]:
    levels: list[Level] = [{"label": "True reading", "y": 0.0, "style": "centre"}]
    for sign in (1, -1) if tolerance else ():
        levels.append(
            {"label": "Tolerance", "y": sign * in_unit(tolerance or 0, "%"), "style": "limit"}
        )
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
    )
]
