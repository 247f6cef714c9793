"""A control chart as a supervisor reads it: the plot, the patterns, and the tests."""

import datetime
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

from apps.calculations.outcomes.outcome import Plot, Series
from apps.calculations.outcomes.tables import dof_text
from apps.calculations.procedures.assurance.control_limits import (
    ACTION_AT,
    WARNING_AT,
    Band,
    signals,
)
from apps.calculations.procedures.assurance.significance import Comparison, f_test, t_test
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import fixed, significant, with_unit
from apps.calculations.values.units import in_unit
from apps.records.charts import Place, point_places

from ..models import ChartValue, ControlChart, Limits
from .charting import read_value, spread_of

VALUES_PLOTTED = 300

Period = tuple[datetime.date, datetime.date]


@dataclass
class Point:
    value: ChartValue
    text: str
    score: str = ""
    patterns: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Test:
    title: str
    basis: str
    comparison: Comparison | None
    conclusion: str = ""

    @property
    def numbers(self) -> str:
        assert self.comparison
        statistic, critical, dof = self.comparison
        return (
            f"{self.title[0]} = {fixed(statistic, 2)}, critical value {fixed(critical, 2)}, "
            f"with {' and '.join(map(dof_text, dof))} degrees of freedom"
        )


class ChartReview:
    """The chart under one set of limits: the current ones, unless `limits` names others."""

    def __init__(self, chart: ControlChart, limits: Limits | None = None) -> None:
        self.chart, self.limits = chart, limits or chart.current_limits
        self._limits = {one.pk: one for one in chart.limits.all()}
        self.values = list(chart.values.all())
        self.counted = [value for value in self.values if not value.excluded]
        self.usual_runs = statistics.mode([value.runs for value in self.values] or [2])
        sd = self.limits.sd if self.limits else 0.0
        if not sd and len(self.counted) > 1:
            sd = spread_of(chart, self.counted).sd
        self._places = max(0, 2 - math.floor(math.log10(sd))) if sd else None

    def text(self, number: float) -> str:
        return significant(number, 10) if self._places is None else fixed(number, self._places)

    def _quantity(self, *numbers: float) -> str:
        return with_unit(" and ".join(map(self.text, numbers)), self.chart.unit)

    def band(self, limits: Limits) -> Band:
        return limits.band(self.usual_runs)

    def limit_rows(self) -> list[tuple[Limits, str, str, str]]:
        """Each set of limits, newest first, with its centre, warning and action limits."""
        return [
            (
                limits,
                self._quantity(self.band(limits).centre),
                self._quantity(*self.band(limits).limits(WARNING_AT)),
                self._quantity(*self.band(limits).limits(ACTION_AT)),
            )
            for limits in self._limits.values()
        ]

    def points(self) -> list[Point]:
        """Newest first. Patterns are sought among the values that one set of limits judged."""
        points = [Point(value, self.text(value.value)) for value in self.values]
        for limits in self._limits.values():
            counted, scores = [], []
            for point in (p for p in points if p.value.limits_id == limits.pk):
                score = limits.band(point.value.runs).score(point.value.value)
                point.score = fixed(score, 2)
                if not point.value.excluded:
                    counted.append(point)
                    scores.append(score)
            found = signals(scores, upper_only=self.chart.is_of_spread)
            for point, patterns in zip(counted, found, strict=True):
                point.patterns = patterns
        return points[::-1]

    def _in_view(self) -> list[ChartValue]:
        """The baseline and what followed it, until the next limits took over."""
        if self.limits is None:
            return self.values
        own = self.limits
        judged = [value.date for value in self.values if value.limits_id == own.pk]
        is_current = own == self.chart.current_limits
        end = datetime.date.max if is_current else max([own.last, *judged])
        return [value for value in self.values if min([own.first, *judged]) <= value.date <= end]

    def _plotted(self) -> list[tuple[str, str, list[ChartValue]]]:
        values = self._in_view()[-VALUES_PLOTTED:]
        groups = [
            ("Value", "both", [v for v in values if not v.excluded]),
            ("Beyond an action limit", "points", [v for v in values if v.verdict == "fail"]),
            ("Excluded", "points", [v for v in values if v.excluded and v.verdict != "fail"]),
        ]
        return [group for group in groups if group[2]]

    def linked_points(self) -> list[tuple[ChartValue, Place]]:
        """Each plotted value that has a sheet, and where the plot shows it."""
        plot = self.plot()
        drawn = zip(self._plotted(), point_places(plot) if plot else [], strict=True)
        places = {
            value: place
            for (*_, values), of_series in drawn
            for value, place in zip(values, of_series, strict=True)
            if value.sheet_id and place
        }
        return list(places.items())

    def plot(self) -> Plot | None:
        series = [
            Series(
                label=label,
                style="both" if style == "both" else "points",
                x=[value.date.isoformat() for value in own],
                y=[value.value for value in own],
            )
            for label, style, own in self._plotted()
        ]
        if not series:
            return None
        name = self.chart.get_statistic_display() if self.chart.is_of_spread else "Value"
        title = f"With the limits of {self.limits.fixed_on}" if self.limits else "No limits yet"
        if self.limits and self.chart.is_of_spread:
            title += f", drawn for {self.usual_runs} runs"
        return Plot(
            title=title,
            x_label="Date",
            y_label=f"{name} ({self.chart.unit})" if self.chart.unit else name,
            series=series,
            levels=self.band(self.limits).levels() if self.limits else [],
        )

    def _between(self, period: Period) -> list[ChartValue]:
        return [value for value in self.counted if period[0] <= value.date <= period[1]]

    def usual_periods(self) -> tuple[Period, Period] | None:
        """The baseline, and the time since."""
        if self.limits is None:
            return None
        start = self.limits.last + datetime.timedelta(1)
        end = max([start, *(value.date for value in self._in_view())])
        return (self.limits.first, self.limits.last), (start, end)

    def bias_test(self) -> Test | None:
        if self.chart.is_of_spread or not self.chart.accepted_value:
            return None
        title, chart = "t-test against the accepted value", self.chart
        values = [value.value for value in self._in_view() if not value.excluded]
        stated = parse_quantity(chart.accepted_uncertainty or "0", difference=True)
        u = in_unit(stated, chart.unit, difference=True)
        comparison = t_test(values, read_value(chart, chart.accepted_value), u)
        if comparison is None:
            return Test(title, "It needs two values that differ.", None)
        mean = self._quantity(statistics.fmean(values))
        basis = f"The mean of {len(values)} values is {mean}, against {chart.accepted_value}."
        return Test(title, basis, comparison, "Biased" if comparison.differs else "No bias shown")

    def spread_test(self, one: Period, other: Period) -> Test:
        title, groups = "F-test between two periods", [self._between(one), self._between(other)]
        if min(map(len, groups)) < 2:
            return Test(title, "Each period needs two values that count.", None)
        spreads = [spread_of(self.chart, group) for group in groups]
        comparison = f_test(*spreads)
        if comparison is None:
            return Test(title, "The values of one period have no spread.", None)
        first, second = (
            f"{self._quantity(spread.sd)} from {_span(group)}"
            for spread, group in zip(spreads, groups, strict=True)
        )
        conclusion = "The spread differs" if comparison.differs else "No change shown"
        return Test(title, f"s_p is {first}, and {second}.", comparison, conclusion)


def _span(values: Sequence[ChartValue]) -> str:
    return f"{len(values)} values of {values[0].date} to {values[-1].date}"
