"""ASTM D1071, sections 13 to 15 and X2: a bell prover's scale, one interval at a time."""

import math
from collections import defaultdict
from typing import Any

from ...outcomes.outcome import Plot, Value, places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.vessels import certificate_values
from ...procedure import Procedure
from ...uncertainty.conformity import judge
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import round_result, shown, significant
from ...values.units import CUBIC_FOOT, in_unit
from ..meters.agreement import Reading, Trial, check_repeats
from .bell_sheet import BellSheet, Span, Transfer, interval_of
from .bell_temperatures import BellTemperatures
from .bench import Bench, number
from .checks import BELL_PRESSURE, check_for_leaks
from .sheet import SOURCE, STANDARD_TERM
from .standards import MAX_FURTHER_INTERVALS, MAX_INTERVALS, OVERRUN, shares_of_intervals

# 16.1: a larger bell is measured by its dimensions.
LARGEST_BELL = 100 * CUBIC_FOOT
# Not from the source. In Table 2, the transfers of one interval span up to 0.6 %.
USUAL_SPAN = 0.01
_MOST_INTERVALS = MAX_INTERVALS + MAX_FURTHER_INTERVALS


def interval_volume(interval: float, transferred: Uncertain, indicated: Uncertain) -> Uncertain:
    """ΔS_c = S_i ΔV_c / ΔV_s        ASTM D1071, Table 2

    The table writes ΔV_c² for S_i ΔV_c, which is the same only for a standard with no error.

    >>> round(interval_volume(1.0, 1.0, 0.991), 3)
    1.009
    """
    return interval * transferred / indicated


class Scale:
    """The calibrated intervals of one bell, by their position from the zero mark."""

    def __init__(self, sheet: BellSheet, work: Worksheet) -> None:
        self.sheet, self.work, self.bench = sheet, work, Bench(work)
        self.unit = (sheet.instrument.nominal_volume or sheet.runs[0].begin).unit
        self.interval = interval_of(sheet, self.unit)
        self.places = places_for(self.interval, self.unit, 5)
        self.transfers: dict[int, dict[int, Transfer]] = defaultdict(dict)
        self.volumes: dict[int, Uncertain] = {}

    def name(self, start: float, end: float) -> str:
        return f"{significant(in_unit(start, self.unit), 6)} to {shown(end, self.unit, 6)}"

    def interval_name(self, position: int) -> str:
        return self.name(position * self.interval, (position + 1) * self.interval)

    def add_transfer(self, index: int, run: Transfer, transferred: Uncertain) -> None:
        bench, indicated = self.bench, abs(run.stop - run.begin)
        position = math.floor((run.begin + run.stop) / 2 / self.interval)
        if not 0.5 < indicated / self.interval < 1.5 and not (run.excluded and indicated):
            cause = (
                f"The bell moved by {shown(indicated, self.unit, 5)}, and the standard gave "
                f"{number(transferred, self.unit, 5)}. Check the readings, their unit, and the "
                "number of fills in one interval."
            )
            self.work.refuse(bench.field("stop"), cause)
        if position < 0:
            self.work.refuse(bench.field("stop"), "This transfer lies below the scale's zero.")
        marks = run.begin / self.interval
        if exceeds(abs(marks - round(marks)), OVERRUN):
            cause = (
                f"{run.begin.text} is not on a major mark. The transfer is counted for "
                f"{self.interval_name(position)}."
            )
            bench.finding("off-the-mark", "begin", cause)
        volume = interval_volume(self.interval, transferred, indicated)
        bench.check_plausible(volume, Quantity.from_si(self.interval, self.unit), "stop")
        bench.add_row(
            {
                "interval": self.interval_name(position),
                "direction": "Up the scale" if run.stop > run.begin else "Down the scale",
                "indicated": value("ΔV_s", indicated, self.unit, places=self.places),
                "volume": value("ΔS_c", volume, self.unit, places=self.places),
            }
        )
        if not run.excluded:
            self.transfers[position][index] = run

    def calibrate(self, position: int, transferred: Uncertain) -> None:
        runs, name, work = self.transfers[position], self.interval_name(position), self.work
        if len({run.stop > run.begin for run in runs.values()}) < 2:
            cause = f"{name} has transfers in one direction only. Add one the other way."
            work.finding("one-direction", "runs", cause)
        moves = [abs(run.stop - run.begin) for run in runs.values()]
        indicated = mean(moves) + self.bench.error(f"Reading of the scale, {name}", "reading")
        volume = interval_volume(self.interval, transferred, indicated)
        each = [interval_volume(self.interval, transferred, move) for move in moves]
        self.bench.check_scatter(dict(zip(runs, each, strict=True)), self.unit)
        trials = [
            Trial(
                value_of(one) / self.interval - 1,
                [Reading(f"runs.{index}.stop", run.stop, -1, run.stop / (run.stop - run.begin))],
            )
            for one, (index, run) in zip(each, runs.items(), strict=True)
        ]
        limit, whose = USUAL_SPAN, "the most that is usual"
        check_repeats(trials, limit, f" for {name}", work, whose=whose, tolerance=2 * limit)
        if not self.sheet.uncertainty.process:
            volume = volume + work.repeatability(each, self.unit, name)
        self.volumes[position] = volume
        listed = " + ".join(significant(in_unit(move, self.unit)) for move in moves)
        work.step(
            f"Interval {name}",
            "Volume, from the mean of the scale's indications",
            "ΔS_c = S_i ΔV_c / (Σ ΔV_s / n)",
            f"{number(self.interval, self.unit)} × {number(transferred, self.unit)} / "
            f"[({listed}) {self.unit} / {len(moves)}]",
            number(volume, self.unit),
            f"{SOURCE}, Table 2",
        )
        self._correction_step(f"Interval {name}", volume, self.interval)

    def _correction_step(self, section: str, volume: Uncertain, length: float) -> None:
        self.work.step(
            section,
            "Correction to the observed proof",
            "K = ΔS_c / S_i − 1",
            f"{number(volume, self.unit)} / {number(length, self.unit)} − 1",
            shown(round(value_of(volume) / length - 1, 12), "%", 4),
            f"{SOURCE}, X2.7",
        )

    def total(self, shares: dict[int, float]) -> Uncertain:
        """The process's and the other terms belong to each result once, whatever its length."""
        volume = sum(share * self.volumes[position] for position, share in shares.items())
        if self.sheet.uncertainty.process:
            volume = volume + self.work.repeatability([], self.unit)
        return volume + self.work.other_terms(self.unit)

    def summed(self, shares: dict[int, float], section: str) -> Uncertain:
        volume = self.total(shares)
        terms = [
            ("" if math.isclose(share, 1) else f"{significant(share, 4)} × ")
            + number(self.volumes[position], self.unit)
            for position, share in shares.items()
        ]
        result, source = number(volume, self.unit), f"{SOURCE}, Table 2"
        self.work.step(section, "Volume", "Σ ΔS_c", " + ".join(terms), result, source)
        self._correction_step(section, volume, sum(shares.values()) * self.interval)
        return volume

    def row(self, volume: Uncertain, length: float) -> dict[str, Any]:
        measured = self.work.measured("Volume", volume, self.unit)
        expanded = measured["expanded_uncertainty"] / in_unit(length, self.unit)
        row: dict[str, Any] = {
            "volume": measured,
            "correction": value("Correction K", volume / length - 1, "%", places=3),
            "correction_uncertainty": value("U of K", expanded, "%", places=3),
        }
        if expanded:
            k, u = row["correction"], row["correction_uncertainty"]
            round_up = self.sheet.uncertainty.rounding == "up"
            k["text"], u["text"] = round_result(k["value"], u["value"], round_up=round_up)
        if tolerance := self.sheet.instrument.tolerance:
            row["verdict"] = judge(measured, length, tolerance, self.work)
        return row

    def span_row(self, span: Span, index: int) -> dict[str, Any]:
        name = self.name(span.start, span.end)
        is_short = span.end - span.start <= (len(self.volumes) + 1) * self.interval
        shares = shares_of_intervals(span.start, span.end, self.interval) if is_short else {}
        if not shares or not shares.keys() <= self.volumes.keys():
            self.work.refuse(f"spans.{index}.end", f"The transfers do not cover all of {name}.")
        return {"span": name} | self.row(self.summed(shares, f"Span {name}"), span.end - span.start)


def calculate(sheet: BellSheet, work: Worksheet) -> None:
    scale = Scale(sheet, work)
    bench, unit = scale.bench, scale.unit
    work.state(
        "Air was moved between the bell and a calibrated standard, one interval of the "
        f"scale at a time, following {SOURCE}, sections 13 to 15. Add K to a proof in % read from "
        "the scale, or multiply a volume read from it by 1 + K/100. The results hold at the test's "
        "temperature, and a difference between the oils' temperatures is not corrected for."
    )
    temperatures = BellTemperatures(sheet, bench)
    t = temperatures.mean("standard_temperature")
    one = sheet.standard.fill(sheet.standard_volume, t, bench)
    transferred = sheet.transfers * one * (1 + temperatures.uncorrected_difference())
    for index, run in enumerate(bench.each(sheet.runs)):
        scale.add_transfer(index, run, transferred)
    work.counted(sheet.runs, 1, SOURCE)
    positions = sorted(scale.transfers)
    for position in positions:
        scale.calibrate(position, transferred)
    intervals = [
        {"interval": scale.interval_name(p)} | scale.row(scale.total({p: 1.0}), scale.interval)
        for p in positions
    ]
    spans = [scale.span_row(span, index) for index, span in enumerate(sheet.spans)]
    length = len(positions) * scale.interval
    is_whole = positions[-1] == len(positions) - 1
    name = scale.name(0, length) if is_whole else "the calibrated intervals"
    whole = scale.summed(dict.fromkeys(positions, 1.0), "Result")
    work.results = {
        "volume": work.measured(f"Volume, {name}", whole, unit),
        "correction": work.measured(f"Correction K, {name}", whole / length - 1, "%"),
        "intervals": intervals,
    } | ({"spans": spans} if spans else {})
    if tolerance := sheet.instrument.tolerance:
        judge(work.results["volume"], length, tolerance, work)
    work.captions |= {"intervals": "Intervals of the scale", "spans": "Spans", "runs": "Transfers"}
    work.plots.append(_plot(scale, positions, intervals))
    _check(scale, length, is_whole)
    if is_whole and len(positions) <= _MOST_INTERVALS:
        work.certificate = _certificate(scale, intervals, work.results["correction"])


def _check(scale: Scale, length: float, is_whole: bool) -> None:
    sheet, work, bench = scale.sheet, scale.work, scale.bench
    nominal = sheet.instrument.nominal_volume
    check_for_leaks(sheet.leak_check, "15.2", bench)
    if (pressure := sheet.prover_gauge_pressure) is not None:
        BELL_PRESSURE.check(pressure, pressure.unit, "prover_gauge_pressure", bench)
        work.condition("Gauge pressure in the bell", pressure.text)
    if not is_whole:
        first = next(p for p in range(len(scale.volumes) + 1) if p not in scale.volumes)
        cause = (
            f"{scale.interval_name(first)} has no transfer. A scale with a gap gives no "
            "certificate for the bell as a standard."
        )
        work.finding("scale-not-covered", "runs", cause)
    elif nominal and not math.isclose(length, nominal, rel_tol=1e-4):
        cause = f"The transfers cover {scale.name(0, length)}, and the bell holds {nominal.text}."
        work.finding("scale-not-covered", "runs", cause)
    if len(scale.volumes) > _MOST_INTERVALS:
        cause = (
            f"A standard's certificate holds at most {_MOST_INTERVALS} intervals, so this sheet "
            "gives none. Use more transfers for each interval."
        )
        work.finding("too-many-intervals", "transfers", cause)
    if exceeds(nominal or length, LARGEST_BELL):
        cause = f"{SOURCE}, 16.1, measures a bell of over 100 ft³ by its dimensions."
        work.finding("operating-range", "instrument.nominal_volume", cause)


def _plot(scale: Scale, positions: list[int], rows: list[dict[str, Any]]) -> Plot:
    return {
        "title": "Correction K of each interval",
        "x_label": f"Middle of the interval ({scale.unit})",
        "y_label": "Correction K (%)",
        "series": [
            {
                "label": "K ± U",
                "style": "both",
                "x": [in_unit((p + 0.5) * scale.interval, scale.unit) for p in positions],
                "y": [row["correction"]["value"] for row in rows],
                "error": [row["correction_uncertainty"]["value"] for row in rows],
            }
        ],
        "levels": [{"label": "True scale", "y": 0.0, "style": "centre"}],
    }


def _certificate(scale: Scale, rows: list[dict[str, Any]], whole: Value) -> dict[str, str]:
    """The uncertainty is that of the least certain interval, and so covers any span."""
    worst = max(rows, key=lambda row: row["volume"]["standard_uncertainty"])
    expanded = worst["correction_uncertainty"]["value"]
    coverage = {key: worst["volume"][key] for key in ("k", "dof")}
    values = certificate_values("correction", whole | coverage | {"expanded_uncertainty": expanded})
    values["capacity"] = shown(len(rows) * scale.interval, scale.unit, 12)
    values["interval"] = shown(scale.interval, scale.unit, 12)
    departures = [round(row["correction"]["value"] - whole["value"], 8) for row in rows]
    texts = [f"{significant(departure, 8)} %" for departure in departures]
    values |= {f"departure_{count}": text for count, text in enumerate(texts[:MAX_INTERVALS], 1)}
    if further := texts[MAX_INTERVALS:]:
        values["further_departures"] = "; ".join(further)
    return values


PROCEDURES = [
    Procedure(
        "bell-prover",
        "Bell prover against a standard",
        f"{SOURCE}, sections 13 to 15",
        BellSheet,
        calculate,
        terms=(STANDARD_TERM,),
    )
]
