"""Which runs count, and their mean."""

from collections.abc import Sequence

from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Run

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
