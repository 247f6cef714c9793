"""What every calibration of a vessel says at its end, whichever way the volume was found."""

import math
import statistics
from collections.abc import Iterable, Sequence

from ..sheets.sheet import Vessel
from ..uncertainty.uncertain import Uncertain, value_of
from ..values.quantities import Quantity
from ..values.rounding import shown, with_unit
from ..values.units import UNITS, Dimension, in_unit
from .outcome import Value, value
from .worksheet import Worksheet

RESULT_OF = {"contain": "contained", "deliver": "delivered"}


def mean_step(
    numbers: Sequence[Uncertain], title: str, symbol: str, unit: str, source: str, work: Worksheet
) -> None:
    plain = [value_of(number) for number in numbers]
    if len(plain) > 1:
        work.step(
            "Result",
            f"{title}: the mean of the runs that count",
            f"{symbol} = Σ {symbol}_i / n",
            f"({' + '.join(shown(number, unit) for number in plain)}) / {len(plain)}",
            shown(statistics.fmean(plain), unit),
            source,
        )


def to_places_of(result: Value, label: str, number: Uncertain, *, detail: bool = False) -> Value:
    """A number in the unit of a measured `result`, and to the same last place."""
    places = len(result["text"].partition(".")[2])
    return value(label, number, result["unit"], places=places, detail=detail)


def error_of(
    result: Value, label: str, error: float, tolerance: Quantity | None, capacity: float
) -> Value:
    """A result's difference from nominal, and `also` that in the unit of the tolerance."""
    shown_error = to_places_of(result, label, error)
    if tolerance is None or tolerance.unit == result["unit"]:
        return shown_error
    whole = capacity if tolerance.dimension is Dimension.RATIO else 1.0
    last_place = 10.0 ** -len(result["text"].partition(".")[2]) * UNITS[result["unit"]].size
    places = max(0, -round(math.log10(in_unit(last_place / whole, tolerance.unit))))
    other = value(label, error / whole, tolerance.unit, places=places)
    return shown_error | {"also": [other | {"reported": with_unit(other["text"], other["unit"])}]}


def record_runs(item: Vessel, counted: int, work: Worksheet) -> None:
    if item.division:
        work.condition(
            "Neck scale", f"Results are for a reading of 0; one division is {item.division.text}"
        )
    work.condition("Runs counted", str(counted))


def record_time(label: str, times: Iterable[Quantity | None], work: Worksheet) -> bool:
    """Report a duration, or its span over the runs. Says whether every run has one."""
    listed = list(times)
    known = sorted(time for time in listed if time is not None)
    if known:
        ends = [known[0]] if known[0] == known[-1] else [known[0], known[-1]]
        work.condition(label, " to ".join(time.text for time in ends))
    return len(known) == len(listed)


def record_emptying(
    emptying: Iterable[Quantity | None],
    drain: Iterable[Quantity | None],
    work: Worksheet,
    prefix: str = "",
) -> None:
    """A delivered volume depends on both times (NBSIR 77-1214, 4.1)."""
    if not record_time("Emptying time", emptying, work):
        cause = "A delivered volume holds only for its emptying time. Record it."
        work.finding("no-emptying-time", f"{prefix}emptying_time", cause)
    if not record_time("Drain time after the main flow", drain, work):
        cause = "A delivered volume holds only for its drain time. Record it."
        work.finding("no-drain-time", f"{prefix}drain_time", cause)
