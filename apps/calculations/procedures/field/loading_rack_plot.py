"""The plot of a loading-rack meter's errors."""

from typing import Literal

from ...outcomes.outcome import Level, Series
from ...values.units import in_unit
from .loading_rack_runs import is_open
from .loading_rack_sheet import RackSheet
from .meter_checks import at_flow
from .proving import Draft, Proving

_LIMIT_STYLES: dict[str, Literal["limit", "warning"]] = {"normal": "limit", "slow": "warning"}


def plot_errors(sheet: RackSheet, gross: list[Draft], net: list[Draft], proving: Proving) -> None:
    """Error against rate of flow, or against the run's number where a rate is missing."""
    drafts = [*gross, *net]
    by_rate = all(draft.rate for draft in drafts)
    groups: dict[str, list[Draft]] = {}
    for register, of in (("Gross", gross), ("Net", net)):
        for draft in of:
            label = f"{register}, no vapor return" if is_open(sheet, draft) else register
            groups.setdefault(label, []).append(draft)
    series = [
        Series(
            label=label,
            style="points",
            x=[in_unit(d.rate or 0, proving.rate_unit) if by_rate else d.position + 1 for d in of],
            y=[draft.per_thousand for draft in of],
        )
        for label, of in groups.items()
    ]
    levels = [Level(label="No error", y=0, style="centre")]
    for flow, style in _LIMIT_STYLES.items():
        bands = [(d.band, 1000 / d.indicated) for d in at_flow(drafts, flow) if d.band]
        plus, minus = ([scale * band[side] for band, scale in bands] for side in (1, 0))
        for y in (min(plus), -min(minus)) if bands else ():
            levels.append(Level(label=f"Tolerance, {flow} flow", y=y, style=style))
    proving.work.plots.append(
        {
            "title": "Error against rate of flow" if by_rate else "Error of each run",
            "x_label": f"Rate of flow ({proving.rate_unit})" if by_rate else "Run",
            "y_label": "Error per 1000",
            "series": series,
            "levels": levels,
        }
    )
