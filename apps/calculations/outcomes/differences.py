"""Whether a stored outcome is the one that its sheet gives now, on whatever processor."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ..errors import place_of
from ..values.rounding import fixed, reported_text, round_result, significant
from .outcome import Outcome, Value, walk_values

# Linear algebra differs between processors by about 1e-10, and a difference of two values
# magnifies that. Nothing that VolCal measures is known to 1e-8.
RELATIVE_NOISE = 1e-8
# As shares of the last printed place: what is always noise, and what never is.
LEAST_NOISE, MOST_NOISE = 0.001, 0.25
# In the value's own unit. A zero that comes out as 1e-17 is printed with all its digits.
ZERO = 1e-15

_NUMBERS = ("value", "expanded_uncertainty", "k")
_TEXTS = ("text", "uncertainty_text", "reported")


def outcome_differences(old: Outcome, new: Outcome) -> Iterator[str]:
    """Results that a later version adds are no difference, and nor is wording."""
    now = dict(walk_values({key: new[key] for key in ("results", "runs")}))
    for path, result in walk_values({key: old[key] for key in ("results", "runs")}):
        place = place_of(path.removeprefix("results."))
        if path not in now:
            yield f"{place} was issued, and is no longer calculated."
        elif found := value_difference(result, now[path]):
            yield f"{place}: {found}."
    judged = dict(verdicts(new))
    for path, verdict in verdicts(old):
        if judged.get(path) != verdict:
            yield f"{place_of(path)} was issued as {verdict}, and is {judged.get(path)} now."


def verdicts(node: Any, path: str = "") -> Iterator[tuple[str, str | None]]:
    """The sheet's verdict and those of its rows, by path."""
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            if key == "verdict":
                yield f"{path}{key}", child
            elif path or key in ("results", "runs"):
                yield from verdicts(child, f"{path}{key}.")


def value_difference(old: Value, new: Value) -> str | None:
    differing = [key for key in (*_NUMBERS, "unit", *_TEXTS) if old.get(key) != new.get(key)]
    noisy = [key for key in differing if key in _NUMBERS and _is_noise(key, old, new)]
    if {"value", "expanded_uncertainty"}.intersection(noisy) and _is_rounded_truly(old, new):
        noisy += _TEXTS  # the noise has carried a number across a half
    for key in differing:
        if key not in noisy:
            then, now = old.get(key), new.get(key)
            return f"its {key.replace('_', ' ')} was issued as {then}, and is {now} now"
    others = zip(old.get("also", ()), new.get("also", ()), strict=False)
    return next(filter(None, (value_difference(*pair) for pair in others)), None)


def _is_noise(key: str, old: Value, new: Value) -> bool:
    then, now = old.get(key), new.get(key)
    if then is None or now is None:
        return False
    noise = RELATIVE_NOISE * abs(now)
    if key != "k":
        place = _last_place(old, new)
        noise = max(min(noise, MOST_NOISE * place), LEAST_NOISE * place, ZERO)
    return bool(abs(then - now) <= noise)


def _last_place(old: Value, new: Value) -> float:
    """Of the longer text. One without an uncertainty has dropped its trailing zeros."""
    return min(10.0 ** -len(one["text"].partition(".")[2]) for one in (old, new))


def _is_rounded_truly(old: Value, new: Value) -> bool:
    """Whether the old texts are those of the old numbers, so that no digit was changed alone."""
    number, expanded, unit = old["value"], old.get("expanded_uncertainty"), old["unit"]
    texts: Any = tuple(old.get(key) for key in _TEXTS)
    if expanded:
        return texts in (
            (
                *round_result(number, expanded, round_up=up),
                reported_text(number, expanded, unit, round_up=up),
            )
            for up in (False, True)
        )
    text, places = old["text"], len(old["text"].partition(".")[2])
    digits = len(Decimal(text).normalize().as_tuple().digits)
    return (
        text in (fixed(number, places), significant(number, digits))
        and abs(float(text) - float(new["text"])) <= max(1.5 * _last_place(old, new), ZERO)
        and texts[1:] == (None, reported_text(number, 0, unit) if "reported" in new else None)
    )
