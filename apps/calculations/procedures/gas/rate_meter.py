"""ASTM D1071, section 25: the curve of a float, capillary or porous-plug meter."""

from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...outcomes.outcome import Value, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...uncertainty.fitting import Fit, TooFewPoints, fit_polynomial
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import significant, with_unit
from ...values.units import in_unit
from ..meters.agreement import Reading, Trial
from ..meters.limits import MeterTolerances
from .bench import Bench, number, ratio_text
from .checks import LINEAR_DROP, LINEAR_RATE, check_for_leaks
from .curves import SAME_RATE, curve_plot, points_of
from .float_scale import FLOAT_SCALE, ScaleConditions, check_scale_conditions, rate_for_the_scale
from .physics import STANDARD_CONDITIONS, ConditionsName, Moisture, volume_ratio
from .pressures import PressureDrop
from .sheet import PROVER_TERM, SOURCE, Rate, RatioTolerance
from .smoothness import check_curve
from .timed_prover import (
    Flow,
    TimedRun,
    TimedSheet,
    TimedUncertainty,
    check_timed_runs,
    density_and_mass_rate,
    flow_at_inlet,
    timed_readings,
)
from .unit_system import is_inch_pound, rate_unit
from .verdicts import Measured, Verdicts

POINTS_NEEDED = 3  # not from the source: two points cannot show a bend
PLAUSIBLE_CORRECTION = 0.25  # nor this: a float is that far out only at the foot of its tube
USUAL_SPAN = 0.02  # nor this: of the runs at one indication, with no tolerance
LEAST_OF_THE_SCALE = 0.25
_INDICATIONS = {
    "indicated_rate": "Indicated rate",
    "pressure_drop": "Pressure drop",
    "reading": "Scale reading",
}
_POWERS = ["a₀", "a₁ x", "a₂ x²", "a₃ x³"]


class RateMeter(Part):
    element: Literal["float", "capillary", "porous-plug"]
    rated_capacity: Rate | None = None
    tolerance: RatioTolerance | None = None
    scale_conditions: ScaleConditions | None = None


class RateRun(TimedRun):
    """It has one of the three indications, and all runs have the same one."""

    indicated_rate: Rate | None = None
    pressure_drop: PressureDrop | None = None
    reading: f.Number | None = None


class RateSheet(TimedSheet):
    instrument: RateMeter
    tolerances: MeterTolerances = MeterTolerances()
    standard_conditions: ConditionsName | None = None
    moisture: Moisture | None = None
    degree: Annotated[f.Count, Field(le=3)] | None = None
    runs: f.SomeRows[RateRun]
    uncertainty: TimedUncertainty = TimedUncertainty()


class Curve:
    """The true rate against the meter's indication x, which counts in the unit it was read in."""

    def __init__(self, sheet: RateSheet, work: Worksheet) -> None:
        self.sheet, self.work, self.bench = sheet, work, Bench(work)
        self.key = _indication_key(sheet, work)
        first = getattr(sheet.runs[0], self.key)
        self.x_unit = first.unit if isinstance(first, Quantity) else ""
        stated = sheet.runs[0].indicated_rate or sheet.instrument.rated_capacity
        self.unit = stated.unit if stated else rate_unit(sheet.runs[0].volume.unit)
        self.indications: list[float] = []
        self.rates: list[Uncertain] = []
        self.scale_rates: list[Uncertain] = []  # what a true scale would show
        meter = sheet.instrument
        self.verdicts = Verdicts(
            sheet.tolerances, meter.tolerance, USUAL_SPAN, work, capacity=meter.rated_capacity
        )

    def indication(self, x: float) -> Value:
        return value(_INDICATIONS[self.key], x, self.x_unit, digits=6)

    def add_run(self, run: RateRun) -> None:
        bench, x = self.bench, getattr(run, self.key)
        flow = flow_at_inlet(self.sheet, run, self.unit, bench)
        rate = self._referred(run, flow)
        if run.pressure_drop:
            drop = bench.pressure_drop(run.pressure_drop)
            x = value_of(drop)
            # The rate is nearly proportional to the drop (11.2), so their errors are alike.
            rate = rate * x / drop
        meter = self.sheet.instrument
        scale, capacity = meter.scale_conditions, meter.rated_capacity
        true = rate_for_the_scale(flow, scale, self.unit, bench) if scale else rate
        if run.indicated_rate and exceeds(abs(value_of(true) / x - 1), PLAUSIBLE_CORRECTION):
            cause = f"The true rate comes to {number(true, self.x_unit, 4)}. Check the units."
            bench.finding("implausible-rate", "indicated_rate", cause)
        if run.indicated_rate and capacity and exceeds(x, 1.1 * capacity):
            cause = f"{run.indicated_rate.text} is above the meter's rated {capacity.text}."
            bench.finding("beyond-capacity", "indicated_rate", cause)
        if meter.element != "float":
            LINEAR_RATE.check(flow.rate, self.unit, "duration", bench)
            if run.pressure_drop:
                LINEAR_DROP.check(x, self.x_unit, "pressure_drop", bench)
        row = {"indication": self.indication(x), "rate": value("Rate", rate, self.unit, digits=5)}
        if run.humidity is not None:
            inch_pound = is_inch_pound(self.sheet.runs[0].volume.unit)
            row |= density_and_mass_rate(flow, inch_pound, bench)[1]
        bench.add_row(row)
        self.indications.append(x)
        self.rates.append(rate)
        self.scale_rates.append(true)

    def _referred(self, run: RateRun, flow: Flow) -> Uncertain:
        sheet, bench = self.sheet, self.bench
        if sheet.standard_conditions is None or sheet.moisture is None:
            return flow.rate
        if run.humidity is None:
            cause = "A rate at standard conditions needs the air's humidity."
            self.work.refuse(bench.field("humidity"), cause, blank=True)
        standard = STANDARD_CONDITIONS[sheet.standard_conditions].state(sheet.moisture)
        rate = flow.rate * volume_ratio(flow.inlet, standard)
        units = run.inlet_temperature.unit, run.inlet_pressure.unit
        bench.step(
            "Rate at standard conditions",
            "Q_s = Q₁ (T_s / T₁) (p₁ − e) / (p_s − e_s)",
            f"{number(flow.rate, self.unit)} × {ratio_text(flow.inlet, standard, *units)}",
            number(rate, self.unit),
            "25.1",
        )
        return rate

    def fit(self, kept: list[int], points: int) -> Fit | None:
        usual = 2 if self.sheet.instrument.element == "float" and points > POINTS_NEEDED else 1
        x = [in_unit(self.indications[index], self.x_unit) for index in kept]
        y = [value_of(self.rates[index]) for index in kept]
        try:
            return fit_polynomial(x, y, self.sheet.degree or usual)
        except TooFewPoints as error:
            if self.sheet.degree:
                self.work.refuse("degree", str(error), blank=True)
            return None

    def point(self, runs: list[int], fit: Fit | None) -> tuple[dict[str, Any], Uncertain]:
        work, x, meter = self.work, self.indications[runs[0]], self.sheet.instrument
        indication, rates = self.indication(x), [self.rates[index] for index in runs]
        name = with_unit(significant(indication["value"], 12), self.x_unit)
        if len(rates) == 1 and fit and fit.sd and not self.sheet.uncertainty.process:
            scatter = work.term("Scatter about the curve", fit.sd, self.unit, dof=fit.dof)
            rate = rates[0] + scatter + work.other_terms(self.unit)
        else:
            rate = self.bench.mean_of_repeats(dict(zip(runs, rates, strict=True)), self.unit, name)
        row: dict[str, Any] = {
            "indication": indication,
            "runs": str(len(runs)),
            "rate": work.measured("True rate", rate, self.unit),
        }
        true, judged = rate, row["rate"]
        if meter.scale_conditions:
            true = rate * sum(self.scale_rates[index] for index in runs) / sum(rates)
            judged = row["scale_rate"] = work.measured("For the scale's air", true, self.unit)
        each = {index: Measured(self.scale_rates[index], self.readings(index)) for index in runs}
        if self.key != "indicated_rate":
            centre = value_of(true)
            trials = [Trial(value_of(r.result) / centre - 1, r.readings) for r in each.values()]
            self.verdicts.repeats(name, trials)
            return row, rate
        row["correction"] = value("Correction", true / x - 1, "%", places=2)
        capacity = meter.rated_capacity or 0
        if verdict := self.verdicts.point(name, judged, each, x, capacity=capacity):
            row["verdict"] = verdict
        return row, rate

    def readings(self, index: int) -> list[Reading]:
        return timed_readings(self.sheet.runs[index], index)


def _indication_key(sheet: RateSheet, work: Worksheet) -> str:
    used = [key for key in _INDICATIONS if any(getattr(run, key) is not None for run in sheet.runs)]
    if not used:
        cause = "Enter the meter's indication: a rate, a pressure drop or a scale reading."
        work.refuse("runs.0.indicated_rate", cause, blank=True)
    for index, run in enumerate(sheet.runs):
        for key in used[1:]:
            if getattr(run, key) is not None:
                cause = f"A curve has one kind of indication: {_INDICATIONS[used[0]].lower()}."
                work.problem(f"runs.{index}.{key}", cause)
    work.stop_on_problems()
    for index, run in enumerate(sheet.runs):
        if getattr(run, used[0]) is None:
            work.refuse(f"runs.{index}.{used[0]}", "Enter the meter's indication.", blank=True)
    return used[0]


def calculate(sheet: RateSheet, work: Worksheet) -> None:
    _describe(sheet, work)
    curve = Curve(sheet, work)
    for run in curve.bench.each(sheet.runs):
        curve.add_run(run)
    kept = work.counted(sheet.runs, 1, SOURCE)
    points = points_of({index: curve.indications[index] for index in kept}, 0)
    if len(points) < POINTS_NEEDED:
        cause = f"A curve needs {POINTS_NEEDED} indications or more. This one has {len(points)}."
        work.finding("too-few-points", "runs", cause)
    _check_that_it_can_be_judged(curve)
    fit = curve.fit(kept, len(points))
    measured = [curve.point(point, fit) for point in points]
    rows = [row for row, _ in measured]
    _check_rising(points, [value_of(rate) for _, rate in measured], curve)
    highest = rows[-1]["indication"]
    label = f"True rate at an indication of {with_unit(highest['text'], highest['unit'])}"
    work.results["rate"] = work.measured(label, measured[-1][1], curve.unit)
    work.results["points"], work.captions["points"] = rows, "True rate at each indication"
    capacity = sheet.instrument.rated_capacity
    curve.verdicts.conclude(of_what=f" of the full scale, {capacity.text}" if capacity else "")
    reached = curve.indications[points[-1][0]] if curve.key == "indicated_rate" else None
    if capacity and reached and exceeds(LEAST_OF_THE_SCALE * capacity, reached):
        cause = f"No run reaches a quarter of {capacity.text}, of which a tolerance is a share."
        work.finding("rates-not-covered", "instrument.rated_capacity", cause, since="1.1.0")
    if fit:
        _write_curve(curve, fit, rows)
        x = [in_unit(curve.indications[index], curve.x_unit) for index in kept]
        rates = [value_of(curve.rates[index]) for index in kept]
        check_curve(fit, rates, [curve.readings(index) for index in kept], x, work)
    check_for_leaks(sheet.leak_check, "", curve.bench)
    check_timed_runs(sheet.runs, work)


def _check_that_it_can_be_judged(curve: Curve) -> None:
    work, meter, verdicts = curve.work, curve.sheet.instrument, curve.verdicts
    if verdicts.band is None:
        return
    if curve.key != "indicated_rate":
        cause = "Only a meter that indicates a rate can be held to a tolerance, so none is judged."
        work.finding("tolerance-not-judged", "instrument.tolerance", cause)
        verdicts.withhold()
    elif meter.element == "float" and not meter.scale_conditions and work.is_corrected(FLOAT_SCALE):
        cause = (
            "A float reads true only in the air for which its scale was made, so none is judged. "
            "Enter that temperature and pressure: the tube or its data sheet gives them."
        )
        field = "instrument.scale_conditions.temperature"
        work.finding("tolerance-not-judged", field, cause, since="1.1.0")
        verdicts.withhold()


def _check_rising(points: list[list[int]], rates: list[float], curve: Curve) -> None:
    for point, (before, rate) in zip(points[1:], pairwise(rates), strict=True):
        if exceeds(before, (1 + SAME_RATE) * rate):
            cause = (
                f"The true rate falls from {number(before, curve.unit, 4)} to "
                f"{number(rate, curve.unit, 4)} as the indication rises. Check both points."
            )
            curve.work.finding("implausible-rate", f"runs.{point[0]}.duration", cause)


def _describe(sheet: RateSheet, work: Worksheet) -> None:
    if (sheet.standard_conditions is None) != (sheet.moisture is None):
        missing = "moisture" if sheet.moisture is None else "standard_conditions"
        cause = "Standard conditions go with a choice of dry or saturated. Give both, or neither."
        work.refuse(missing, cause, blank=True)
    where = "the temperature and pressure of the meter's inlet"
    if sheet.standard_conditions:
        where = f"{STANDARD_CONDITIONS[sheet.standard_conditions].text}, {sheet.moisture}"
    work.state(
        "A timed bell prover measured the air that passed through the meter, following "
        f"{SOURCE}, section 25. Rates are given at {where}. They hold for air at the test's "
        "conditions: another density or viscosity changes the curve."
    )
    if scale := sheet.instrument.scale_conditions:
        if sheet.instrument.element != "float":
            cause = "Only a float's scale is corrected for the air's density. Leave this blank."
            work.refuse("instrument.scale_conditions.temperature", cause)
        check_scale_conditions(scale, work)
        work.condition("The scale was made for", scale.text)
        work.state(
            "The scale is held against the rate of its own air that would lift the float as far: "
            "the rate at the inlet times the root of the ratio of the two densities."
        )
        if any(run.humidity is None for run in sheet.runs):
            work.state("Where no humidity was read, the air counted as dry.")
    work.condition("Metering element", sheet.instrument.element.replace("-", " ").capitalize())


def _write_curve(curve: Curve, fit: Fit, rows: list[dict[str, Any]]) -> None:
    work, unit = curve.work, curve.unit
    terms = _POWERS[: len(fit.coefficients)]
    x_words = _INDICATIONS[curve.key].lower() + (f" in {curve.x_unit}" if curve.x_unit else "")
    equation = f"Q = {' + '.join(terms)}"
    work.results["curve"] = [
        {"term": term[:2], "coefficient": value("Coefficient", coefficient, unit, digits=6)}
        for term, coefficient in zip(terms, fit.coefficients, strict=True)
    ]
    work.captions["curve"] = f"Calibration curve: {equation}, where x is the {x_words}"
    if fit.sd is not None:
        work.results["scatter"] = value(
            "Standard deviation about the curve", fit.sd, unit, digits=2
        )
    listed = "; ".join(
        f"{row['term']}: {row['coefficient']['text']}" for row in work.results["curve"]
    )
    curve.bench.step("Least-squares curve", equation, "", f"{listed} (Q in {unit})", "25.1")
    plot = curve_plot("Calibration curve", rows, "indication", "rate")
    plot["series"][0]["style"] = "points"
    along = np.linspace(
        rows[0]["indication"]["value"], rows[-1]["indication"]["value"], 25
    ).tolist()
    fitted = [in_unit(fit.at(x), unit) for x in along]
    plot["series"].append({"label": "Fitted curve", "style": "line", "x": along, "y": fitted})
    work.plots.append(plot)


PROCEDURES = [
    Procedure(
        "rate-meter",
        "Rate-of-flow meter against a timed prover",
        f"{SOURCE}, section 25",
        RateSheet,
        calculate,
        version=2,
        terms=(PROVER_TERM,),
    )
]
