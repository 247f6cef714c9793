"""What a pipette's report says of the test, and its plot."""

from collections.abc import Sequence
from typing import Any, Literal

from ...outcomes.outcome import Level, Plot, Series
from ...outcomes.worksheet import Worksheet
from ...physics.densities import span_text
from ...values.rounding import shown
from ...values.units import in_unit
from .deliveries import Deliveries, channels_of
from .limits import Limit, limit_at
from .method_checks import REFERENCE_METHOD
from .sheet import PistonSheet

_LIMIT_STYLES: tuple[Literal["limit", "warning", "centre"], ...] = ("limit", "warning", "centre")
_WEIGHINGS = {
    "tared": "The balance was tared before each delivery.",
    "adding": "Each delivery is the gain between two readings of the balance.",
    "removing": "Each delivery is the loss between two readings of the balance.",
}


def state_method(lighter: Sequence[str], work: Worksheet) -> None:
    if lighter:
        work.state(
            "The water delivered was weighed. This test is lighter than the reference method for "
            f"piston apparatus: {'; '.join(lighter)}."
        )
    else:
        work.state(f"The water delivered was weighed, by the method of {REFERENCE_METHOD}.")


def describe(
    sheet: PistonSheet, tested: Sequence[Deliveries], loss: float, work: Worksheet
) -> None:
    item = sheet.instrument
    work.state(_WEIGHINGS[sheet.weighing])
    work.state(
        f"Volumes are referred to {item.reference_temperature.text} with γ = {item.expansion.text}."
        if item.expansion
        else "No correction is made for the thermal expansion of the apparatus."
    )
    work.state(
        "The systematic error is the mean less the set volume, and in % is a share of the set "
        "volume. The random error is the standard deviation, and in % is a share of the mean."
    )
    for one in tested:
        for at, reason in one.excluded.items():
            mass = shown(one.masses[at], one.readings[0].unit, 7)
            work.state(
                f"Delivery {at + 1} at {one.name}, {mass}, is excluded: {reason.rstrip('.')}."
            )
    water = [t + (sheet.water_temperature_correction or 0) for t in sheet.water_temperature]
    work.condition("Water temperature", span_text(water, sheet.water_temperature[0].unit, 2))
    work.condition("Evaporation in one cycle", _evaporation_text(sheet, loss))
    counts = sorted({len(one.masses) - len(one.excluded) for one in tested})
    work.condition("Deliveries in a series", " to ".join(map(str, sorted({counts[0], counts[-1]}))))
    if sheet.tip:
        work.condition("Tip", sheet.tip)
    elif item.apparatus.endswith("displacement"):
        work.finding("no-tip", "tip", "A pipette's volume holds only with its tip. Name the tip.")


def _evaporation_text(sheet: PistonSheet, loss: float) -> str:
    if sheet.blank_cycles:
        count = sheet.blank_cycles.count
        return f"{shown(loss, 'mg', 3)}, from {count} blank cycle{'s' * (count > 1)}"
    return f"{sheet.evaporation.text}, a stated value" if sheet.evaporation else "Not corrected for"


def error_plot(
    sheet: PistonSheet,
    tested: Sequence[Deliveries],
    rows: Sequence[dict[str, Any]],
    limits: list[Limit],
) -> Plot:
    """Against the volume for one channel. For several, against the channel, by volume."""
    unit, has_channels = sheet.instrument.nominal_volume.unit, channels_of(sheet) > 1
    groups: dict[str, list[tuple[float, float, float]]] = {}
    for one, row in zip(tested, rows, strict=True):
        x = one.channel if has_channels else row["set_volume"]["value"]
        point = (x, row["systematic_error"]["value"], row["mean"]["expanded_uncertainty"])
        label = shown(one.set_volume, unit) if has_channels else "Error"
        groups.setdefault(label, []).append(point)
    series: list[Series] = []
    for label, points in groups.items():
        xs, ys, errors = map(list, zip(*points, strict=True))
        if channels_of(sheet) > 5:  # side by side, where the axis will not then show half channels
            xs = [x + 0.15 * (len(series) - (len(groups) - 1) / 2) for x in xs]
        series.append({"label": label, "style": "points", "x": xs, "y": ys, "error": errors})
    applied = dict.fromkeys(limit_at(one.set_volume, limits) for one in tested if limits)
    levels: list[Level] = [
        {
            "label": f"Limit up to {shown(limit.up_to, unit)}" if len(applied) > 1 else "Limit",
            "y": sign * in_unit(limit.systematic, unit),
            "style": _LIMIT_STYLES[min(rank, len(_LIMIT_STYLES) - 1)],
        }
        for rank, limit in enumerate(sorted(applied, reverse=True))
        for sign in (1, -1)
    ]
    return {
        "title": "Systematic error, with U" + (", against its limits" if limits else ""),
        "x_label": "Channel" if has_channels else f"Set volume ({unit})",
        "y_label": f"Error ({unit})",
        "series": series,
        "levels": levels,
        "height": 2.4 if has_channels else 1.45,
    }
