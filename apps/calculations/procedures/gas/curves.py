"""Results that change with the rate of flow: the points of a curve, and their plot."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...outcomes.outcome import Level, Plot, Series
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds
from .bench import Bench

# Runs whose rates are this close are repeats of one point.
SAME_RATE = 0.1


def points_of(settings: Mapping[int, float], nearness: float = SAME_RATE) -> list[list[int]]:
    """The runs of each point, lowest setting first, whatever the order of the runs.

    >>> points_of({0: 250.0, 1: 50.0, 2: 245.0})
    [[1], [2, 0]]
    """
    points: list[list[int]] = []
    for index in sorted(settings, key=lambda i: settings[i]):
        lowest = settings[points[-1][0]] if points else None
        if lowest is None or exceeds(settings[index], lowest + nearness * abs(lowest)):
            points.append([])
        points[-1].append(index)
    return points


def mean_over_points(
    ratios: Mapping[int, Uncertain], points: list[list[int]], setting: str, bench: Bench
) -> Uncertain:
    """One figure for a whole curve. Its uncertainty includes the curve's change with `setting`.

    The spread of all runs holds that change. A process's repeatability, or a mean's, does not.
    """
    if len(points) == 1:
        return bench.mean_of_repeats(ratios, "")
    work, stated = bench.work, bench.work.sheet.uncertainty
    overall = work.mean_of_runs(list(ratios.values()), "")
    if not stated.process and stated.repeatability == "run":
        return overall
    centres = [mean([ratios[index] for index in point]) for point in points]
    furthest = max(abs(value_of(centre) - value_of(overall)) for centre in centres)
    name = f"Change with the {setting}"
    return overall + work.term(name, furthest / math.sqrt(3), "", distribution="rectangular")


def axis(shown: Mapping[str, Any]) -> str:
    return f"{shown['label']} ({shown['unit']})" if shown["unit"] else str(shown["label"])


def curve_plot(
    title: str,
    rows: Sequence[Mapping[str, Any]],
    x: str,
    y: str,
    levels: Iterable[Level] = (),
) -> Plot:
    """Column `y` of a table of results, with its U, against column `x`."""
    series: Series = {
        "label": f"{rows[0][y]['label']} ± U",
        "style": "both",
        "x": [row[x]["value"] for row in rows],
        "y": [row[y]["value"] for row in rows],
        "error": [row[y]["expanded_uncertainty"] for row in rows],
    }
    return {
        "title": title,
        "x_label": axis(rows[0][x]),
        "y_label": axis(rows[0][y]),
        "series": [series],
        "levels": list(levels),
    }
