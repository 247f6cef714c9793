"""The conditions of a test. One that is a quantity, or a range of one, is written as numbers."""

import re
from collections.abc import Iterator
from typing import Any

from .elements import Element, dcc, name, own_type, words
from .quantities import quantity, typed_value

# The names that PTB's good-practice examples give the room's conditions.
_BASIC = {
    "Air temperature": "basic_temperature",
    "Room temperature": "basic_temperature",
    "Relative humidity": "basic_humidityRelative",
}
_STATUS = {"As found": "beforeAdjustment", "As left": "afterAdjustment"}
_OF_A_DIFFERENCE = re.compile(r"(?i)differ|change|drift|rise|spread|span\b|deviation|less\b")


def influence_conditions(part: dict[str, Any]) -> Iterator[Element]:
    for condition in part["conditions"]:
        label, text = condition["label"], condition["text"]
        means = _BASIC.get(label, own_type(label))
        data = _as_numbers(label, text, means) or [words("text", text or "None")]
        yield dcc("influenceCondition", name(label), dcc("data", *data), means=means)
    if status := _STATUS.get(part["stage"]):
        stage = dcc("data", words("text", part["stage"]))
        label = name("Adjustment")
        yield dcc(
            "influenceCondition", label, dcc("status", status), stage, means="basic_adjustment"
        )


def _as_numbers(label: str, text: str, means: str) -> list[Element | None]:
    if label.endswith("counted") and text.isdecimal():
        return [quantity({"label": label, "text": text, "unit": ""}, None, means)]
    ends, is_difference = text.split(" to "), bool(_OF_A_DIFFERENCE.search(label))
    named = {"": label} if len(ends) == 1 else {"Min": f"{label}, least", "Max": f"{label}, most"}
    if len(ends) != len(named):
        return []
    values = [typed_value(label, end, difference=is_difference) for end in ends]
    known = [one for one in values if one]
    if len(known) < len(ends) or len({one["unit"] for one in known}) > 1:
        return []
    return [
        quantity(one | {"label": named[end]}, None, means + end)
        for end, one in zip(named, sorted(known, key=lambda one: one["value"]), strict=True)
    ]
