"""The ways in which a measure was emptied, and the plots of its clingage against them."""

import statistics
from collections.abc import Sequence
from typing import Any

from ...outcomes.outcome import Plot, Series, value
from ...values.limits import exceeds
from ...values.rounding import with_unit
from ...values.units import in_unit
from .clingage_weighing import ClingageRun

# What section 6 varies, one at a time: key, label and unit.
VARIABLES = (
    ("emptying_time", "Emptying time", "s"),
    ("drain_time", "Drain time", "s"),
    ("angle", "Angle from the vertical", "°"),
)
SAME_TIME = 0.1  # a stopwatch gives 24.6 s and 25.3 s for what was meant to be one time

Conditions = tuple[float | None, ...]


def conditions_of(run: ClingageRun) -> Conditions:
    stated = (getattr(run, key) for key, _, _ in VARIABLES)
    return tuple(None if given is None else round(given, 9) for given in stated)


def intended_conditions(runs: Sequence[ClingageRun]) -> list[Conditions]:
    """Each run's conditions, with times that are within 10 % replaced by their mean."""
    columns = zip(VARIABLES, zip(*map(conditions_of, runs), strict=True), strict=True)
    evened = [_evened(column) if unit == "s" else column for (_, _, unit), column in columns]
    return list(zip(*evened, strict=True))


def _evened(times: Sequence[float | None]) -> list[float | None]:
    """
    >>> _evened([24.0, 40.0, 26.0, None])
    [25.0, 40.0, 25.0, None]
    """
    groups: list[list[float]] = []
    for time in sorted(time for time in times if time is not None):
        if not groups or exceeds(time, groups[-1][0] * (1 + SAME_TIME)):
            groups.append([])
        groups[-1].append(time)
    means = {time: statistics.fmean(group) for group in groups for time in group}
    return [None if time is None else means[time] for time in times]


def condition_cells(conditions: Conditions) -> dict[str, Any]:
    return {
        key: value(label, x, unit, digits=4)
        for (key, label, unit), x in zip(VARIABLES, conditions, strict=True)
        if x is not None
    }


def plots(runs: Sequence[ClingageRun], volumes: Sequence[float], unit: str) -> list[Plot]:
    """A plot against each thing that was varied. Runs that differ in another are kept apart."""
    intended = intended_conditions(runs)
    varied = [i for i in range(len(VARIABLES)) if len({row[i] for row in intended} - {None}) > 1]
    drawn: list[Plot] = []
    for position in varied:
        key, label, x_unit = VARIABLES[position]
        points: dict[str, list[tuple[float, float]]] = {}
        for run, row, volume in zip(runs, intended, volumes, strict=True):
            if (x := getattr(run, key)) is not None:
                held = tuple(
                    c if i in varied and i != position else None for i, c in enumerate(row)
                )
                points.setdefault(_name(held), []).append(
                    (in_unit(x, x_unit), in_unit(volume, unit))
                )
        series = [
            Series(label=name, style="points", x=[x for x, _ in xy], y=[y for _, y in xy])
            for name, xy in points.items()
        ]
        drawn.append(
            {
                "title": f"Liquid retained against {label.lower()}",
                "x_label": f"{label} ({x_unit})",
                "y_label": f"Volume retained ({unit})",
                "series": series,
            }
        )
    return drawn


def _name(held: Conditions) -> str:
    cells = condition_cells(held).values()
    return ", ".join(f"{c['label']} {with_unit(c['text'], c['unit'])}" for c in cells) or "Runs"
