"""An outcome's `Plot`, drawn as SVG for pages and reports."""

import datetime
import io
import json
import logging
import threading
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

from apps.calculations.outcomes.outcome import Plot, Series

from .dates import is_plausible
from .files import data_url

logger = logging.getLogger(__name__)

_COLOURS = ["#17547a", "#b3541e", "#3f7a4a", "#6b4c9a", "#5c6670", "#9a2f4c"]
_MARKERS = "osD^vP"
_LEVELS = {
    "centre": {"color": "#5c6670", "linestyle": "-"},
    "warning": {"color": "#a86a00", "linestyle": ":"},
    "limit": {"color": "#a82a2a", "linestyle": "--"},
}
_STYLE: Any = {
    "font.size": 8.5,
    "text.parse_math": False,  # users' text stays text
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 9),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "date.converter": "concise",
    "svg.hashsalt": "volcal",  # the same plot gives the same bytes
}
_DRAWING = threading.Lock()  # matplotlib's settings are global
_WIDTH = 6.6
_NO_CHART = (
    b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 475 24"><text x="2" y="16" '
    b'font-family="VolCal Text, sans-serif" font-size="10">These values cannot be drawn as a '
    b"chart.</text></svg>"
)

Place = tuple[float, float]


class _Drawing(NamedTuple):
    svg: bytes
    places: list[list[Place | None]]


def chart_url(plot: Plot, width: float = _WIDTH) -> str:
    """`width` is in inches. A narrow chart keeps its text readable on a phone."""
    return data_url("image/svg+xml", _draw(json.dumps(plot), width).svg)


def point_places(plot: Plot) -> list[list[Place | None]]:
    """Each point of each series, in percent from the left and the top. None if it is not drawn."""
    return _draw(json.dumps(plot), _WIDTH).places


@lru_cache(maxsize=64)
def _draw(plot_json: str, width: float) -> _Drawing:
    """A table gives the same values, so a chart that fails must not take its page with it."""
    plot: Plot = json.loads(plot_json)
    try:
        return _drawn(plot, width)
    except Exception:
        logger.exception("The chart %r could not be drawn", plot.get("title"))
        return _Drawing(_NO_CHART, [[None] * len(series["x"]) for series in plot["series"]])


def _drawn(plot: Plot, width: float) -> _Drawing:
    import matplotlib
    from matplotlib.figure import Figure

    with _DRAWING, matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(width, plot.get("height", 2.8)), layout="constrained")
        axes = figure.subplots()
        axes.grid(color="#e3e7ea", linewidth=0.6)
        for level in plot.get("levels", []):
            style: Any = _LEVELS[level["style"]]
            axes.axhline(level["y"], linewidth=1, label=level["label"], **style)
        lines = [_draw_series(axes, series, index) for index, series in enumerate(plot["series"])]
        every_x = {x for series in plot["series"] for x in series["x"]}
        if len(every_x) > 1 and all(isinstance(x, int | float) and x % 1 == 0 for x in every_x):
            axes.locator_params("x", integer=True)  # there is no run 1.25
        axes.set(xlabel=plot["x_label"], ylabel=plot["y_label"])
        handles, labels = axes.get_legend_handles_labels()
        legend = dict(zip(labels, handles, strict=True))
        if len(legend) > 1:
            figure.legend(
                legend.values(),
                legend,
                loc="outside upper center",
                ncols=4 if width > 5 else 2,
                frameon=False,
            )
        drawn = io.BytesIO()
        figure.savefig(drawn, format="svg", metadata=dict.fromkeys(["Date", "Creator"]))
        in_figure = (axes.transData + figure.transFigure.inverted()).transform
        places = [
            _places(series, in_figure(line.get_xydata()).tolist())
            for series, line in zip(plot["series"], lines, strict=True)
        ]
    return _Drawing(drawn.getvalue(), places)


def _is_drawn(x: float | str) -> bool:
    """One date in the year 25 would squeeze all the others into a line."""
    return not isinstance(x, str) or is_plausible(datetime.date.fromisoformat(x))


def _places(series: Series, drawn: list[Place]) -> list[Place | None]:
    places = iter([(100 * x, 100 * (1 - y)) for x, y in drawn])
    return [next(places) if _is_drawn(x) else None for x in series["x"]]


def _draw_series(axes: Any, series: Series, index: int) -> Any:
    kept = [_is_drawn(x) for x in series["x"]]
    x = [datetime.date.fromisoformat(x) if isinstance(x, str) else x for x in series["x"]]
    line, *_ = axes.errorbar(
        list(compress(x, kept)),
        list(compress(series["y"], kept)),
        yerr=list(compress(series.get("error") or (), kept)) or None,
        label=series["label"],
        color=_COLOURS[index % len(_COLOURS)],
        linestyle="none" if series["style"] == "points" else "-",
        linewidth=1.1,
        marker="none" if series["style"] == "line" else _MARKERS[index % len(_MARKERS)],
        markersize=4,
        capsize=3,
    )
    return line
