"""Which runs count, and their mean."""

import statistics
from collections.abc import Sequence

from ...rounding import shown
from ...sheet import Run
from ...uncertain import Uncertain, value_of
from ...worksheet import Worksheet

SP_250_72_RUNS = 5


def counted_substitutions(runs: Sequence[Run], source: str, work: Worksheet) -> list[int]:
    """One substitution is a whole calibration, but it says nothing of its own scatter."""
    kept = work.counted(runs, 1, source)
    if len(kept) == 1 and not work.sheet.uncertainty.process:
        cause = (
            "One run shows no scatter, so the budget lacks the repeatability. Enter the standard "
            "deviation of the process, or add a run."
        )
        work.finding("no-repeatability", "runs", cause)
    return kept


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
