"""How a report's results and verdicts differ between two outcomes of one sheet."""

from typing import TypedDict

from apps.calculations.errors import place_of
from apps.calculations.outcomes.differences import verdicts
from apps.calculations.outcomes.outcome import Outcome, Value, lookup, walk_values
from apps.calculations.outcomes.tables import result_name
from apps.calculations.values.rounding import fixed, significant

from .results import row_name

# A shift below this share of a value is the noise of floating-point arithmetic.
_NOISE = 1e-11


class Shift(TypedDict):
    name: str
    unit: str
    old: float
    new: float
    old_text: str
    new_text: str
    shift_text: str
    expanded: float | None
    share: float | None  # of the expanded uncertainty that was reported


def shifts_between(old: Outcome, new: Outcome, prefix: str = "") -> list[Shift]:
    """Each reported result that has an uncertainty. Where none has, each that moves."""
    printed = ["results", *(["runs"] if old["procedure"]["reports_runs"] else [])]
    now = dict(walk_values({key: new[key] for key in printed}))
    shifts = [
        _shift(prefix + name_of(old, path), result, now[path])
        for path, result in walk_values({key: old[key] for key in printed})
        if not result.get("detail") and path in now
    ]
    measured = [shift for shift in shifts if shift["expanded"]]
    if any(map(moves, measured)):
        return measured
    return [shift for shift in shifts if moves(shift)] or measured or shifts[:1]


def name_of(outcome: Outcome, path: str) -> str:
    if not path.startswith("results.") or path.count(".") == 1:
        return result_name(outcome, path)
    row = lookup(outcome, path.rpartition(".")[0])
    return f"{lookup(outcome, path)['label']}, {row_name(row)}"


def is_the_same(old: Outcome, new: Outcome) -> bool:
    """Whether no measured value at all differs, the laboratory's details included."""
    then, now = (
        [
            result["value"]
            for path, result in walk_values([outcome["results"], outcome["runs"]])
            if "uncertainty" not in path
        ]
        for outcome in (old, new)
    )
    return then == now


def moves(shift: Shift) -> bool:
    return shift["new"] != shift["old"]


def _shift(name: str, old: Value, new: Value) -> Shift:
    is_noise = abs(new["value"] - old["value"]) <= _NOISE * abs(old["value"])
    value = old["value"] if is_noise else new["value"]
    change, expanded = value - old["value"], old.get("expanded_uncertainty") or None
    # A value without an uncertainty drops trailing zeros, so its two texts may differ in length.
    places = max(len(one["text"].partition(".")[2]) for one in (old, new))
    return Shift(
        name=name,
        unit=old["unit"],
        old=old["value"],
        new=value,
        old_text=old["text"],
        new_text=new["text"] if expanded else fixed(value, places),
        shift_text=("+" if change > 0 else "") + significant(change, 3),
        expanded=expanded,
        share=abs(change) / expanded if expanded else None,
    )


def flips_between(old: Outcome, new: Outcome, prefix: str = "") -> list[str]:
    now = dict(verdicts(new))
    return [
        f"{prefix}{place_of(path.removeprefix('results.'))}: {verdict} becomes {now.get(path)}"
        for path, verdict in sorted(verdicts(old), key=lambda pair: pair[0] != "verdict")
        if now.get(path) != verdict
    ]
