"""A check standard's new values against its baseline (NIST SOP 14, section 4)."""

import math
import statistics
from typing import Any

from ...outcomes.outcome import Value, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Run, Sheet
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import in_unit
from .control_limits import (
    ACTION_AT,
    BASELINE_NEEDED,
    WARNING_AT,
    Band,
    signals,
    spread_of_values,
)
from .dates import Date
from .significance import Comparison, f_test, t_test

_BEST_TO_WORST = ["pass", "warning", "fail"]


class CheckValue(Run):
    value: f.AnyQuantity
    date: Date | None = None


class Accepted(Part):
    value: f.AnyQuantity
    expanded_uncertainty: f.AnyUncertainty | None = None
    k: f.CoverageFactor | None = None


class ChartSheet(Sheet):
    baseline: f.SomeRows[f.AnyQuantity]
    runs: f.Rows[CheckValue] = []
    accepted: Accepted | None = None


def control_chart(sheet: ChartSheet, work: Worksheet) -> None:
    _check_entries(sheet, work)
    unit, baseline = sheet.baseline[0].unit, [float(one) for one in sheet.baseline]
    mean = statistics.fmean(baseline)
    sd = spread_of_values(baseline).sd if len(baseline) > 1 else 0.0
    places = max(0, 2 - math.floor(math.log10(in_unit(sd, unit, difference=True)))) if sd else None

    def in_chart(label: str, number: float, *, difference: bool = False) -> Value:
        return value(label, number, unit, places=places, digits=10, difference=difference)

    work.results["mean"] = in_chart("Mean of the baseline", mean)
    if len(baseline) > 1:
        work.results["sd"] = in_chart("Standard deviation of the process, s_p", sd, difference=True)
        work.results["dof"] = value("Degrees of freedom", len(baseline) - 1, "")
        work.step(
            "Baseline",
            f"Mean and standard deviation of {len(baseline)} values",
            "x̄ = Σ x / n;  s_p = √[Σ (x − x̄)² / (n − 1)]",
            "",
            f"{shown(mean, unit)};  {shown(sd, unit, 5, difference=True)}",
            "NIST SOP 14, 4.3 and 4.4",
        )
    for run in sheet.runs:
        row: dict[str, Any] = {"date": run.date.isoformat()} if run.date else {}
        row |= {"value": in_chart("Value", run.value), "verdict": None}
        work.runs.append(row | ({"excluded": run.excluded} if run.excluded else {}))
    if len(baseline) < BASELINE_NEEDED:
        cause = f"SOP 14 asks for {BASELINE_NEEDED} values to set limits, not {len(baseline)}."
        work.finding("too-few-runs", "baseline", cause)
    elif not sd:
        cause = "All values are the same, so they set no limits. Record more digits."
        work.finding("no-spread", "baseline", cause)
    else:
        band = Band(mean, sd)
        for name, multiple in (("warning", WARNING_AT), ("action", ACTION_AT)):
            for side, limit in zip(("lower", "upper"), band.limits(multiple), strict=True):
                label = f"{side.capitalize()} {name} limit"
                work.results[f"{side}_{name}_limit"] = in_chart(label, limit)
        _judge(sheet, band, work)
        _plot(sheet, Band(in_unit(mean, unit), in_unit(sd, unit, difference=True)), work)
    _test(sheet, baseline, work)


def _check_entries(sheet: ChartSheet, work: Worksheet) -> None:
    first, accepted = sheet.baseline[0], sheet.accepted
    entries: dict[str, Quantity] = {f"baseline.{i}": one for i, one in enumerate(sheet.baseline)}
    entries |= {f"runs.{i}.value": run.value for i, run in enumerate(sheet.runs)}
    if accepted:
        entries["accepted.value"] = accepted.value
        if accepted.expanded_uncertainty is not None:
            entries["accepted.expanded_uncertainty"] = accepted.expanded_uncertainty
            if accepted.k is None:
                work.problem("accepted.k", "An expanded uncertainty needs its coverage factor.")
    for field, entry in entries.items():
        if entry.dimension is not first.dimension:
            cause = f"{entry.text} needs a unit of {first.dimension}, as {first.text} has."
            work.problem(field, cause)
    work.stop_on_problems()


def _judge(sheet: ChartSheet, band: Band, work: Worksheet) -> None:
    scores = [band.score(run.value) for run in sheet.runs]
    for run, row, score in zip(sheet.runs, work.runs, scores, strict=True):
        row["score"] = value("From the mean, in s_p", score, "", places=2)
        row["verdict"] = band.verdict(run.value)
    counted = [index for index, run in enumerate(sheet.runs) if not run.excluded]
    for index, patterns in zip(counted, signals([scores[i] for i in counted]), strict=True):
        field, text = f"runs.{index}.value", sheet.runs[index].value.text
        if work.runs[index]["verdict"] == "fail":
            work.finding("out-of-control", field, f"{text} is beyond an action limit.")
        for pattern in patterns:
            work.finding("pattern", field, f"This makes {pattern}.", "note")
    verdicts = (work.runs[index]["verdict"] for index in counted)
    work.verdict = max(verdicts, key=_BEST_TO_WORST.index, default=None)


def _plot(sheet: ChartSheet, band: Band, work: Worksheet) -> None:
    unit, count = sheet.baseline[0].unit, len(sheet.baseline)
    groups = [("Baseline", 1, sheet.baseline), ("New", count + 1, [r.value for r in sheet.runs])]
    work.plots.append(
        {
            "title": "Control chart",
            "x_label": "Measurement",
            "y_label": f"Value ({unit})" if unit else "Value",
            "series": [
                {
                    "label": label,
                    "style": "both",
                    "x": list(range(start, start + len(values))),
                    "y": [in_unit(one, unit) for one in values],
                }
                for label, start, values in groups
                if values
            ],
            "levels": band.levels(),
        }
    )


def _test(sheet: ChartSheet, baseline: list[float], work: Worksheet) -> None:
    new = [float(run.value) for run in sheet.runs if not run.excluded]
    if accepted := sheet.accepted:
        u = (accepted.expanded_uncertainty or 0.0) / (accepted.k or 1)
        test = t_test([*baseline, *new], accepted.value, u)
        _write_test("t", "t, the mean of all values against the accepted value", test, work)
        if test and test.differs:
            work.finding("bias", "accepted.value", "The mean differs from it, by a t-test at 95 %.")
    if len(baseline) > 1 and len(new) > 1:
        test = f_test(spread_of_values(baseline), spread_of_values(new))
        _write_test("f", "F, the new values against the baseline", test, work)
        if test and test.differs:
            cause = "Their spread differs from the baseline's, by an F-test at 95 %."
            work.finding("spread-changed", "runs", cause, "note")


def _write_test(key: str, label: str, test: Comparison | None, work: Worksheet) -> None:
    if test:
        work.results[key] = value(label, test.statistic, "", places=2)
        work.results[f"{key}_critical"] = value(f"Critical {label[0]}", test.critical, "", places=2)


PROCEDURES = [
    Procedure(
        "control-chart",
        "Control chart of a check standard",
        "NIST SOP 14, section 4",
        ChartSheet,
        control_chart,
        reports_runs=True,
    )
]
