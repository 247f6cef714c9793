"""From a form's entries to the sheet that is calculated and stored."""

import json
from dataclasses import dataclass, field
from typing import Any

from apps.calculations.errors import Problem
from apps.calculations.sheets.sheet import SHEET_FORMAT
from apps.calculations.values.numerals import DecimalMark, UnreadableError
from apps.calculations.values.quantities import parse_number, parse_quantity

from .binding import EXTRA, BoundCell, BoundSheet

_NOT_IN_THE_SHEET = ("pick", "unit", "computed")
_MAX_PLACES = 1000


@dataclass
class Conversion:
    sheet: dict[str, Any]
    # By path: how an entry was read, where that is not simply what was typed.
    readings: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


def to_sheet(bound: BoundSheet, decimal_mark: DecimalMark) -> Conversion:
    """Text that cannot be read goes in as it is, and the calculation says what is wrong."""
    conversion = Conversion({})
    unused = _unused_rows(bound)
    tree: dict[str, Any] = {"format": SHEET_FORMAT, "procedure": bound.form.procedure_name}
    for cell in bound.cells.values():
        path = cell.path.removeprefix(EXTRA)
        if not cell.text or cell.kind in _NOT_IN_THE_SHEET or path.startswith("_"):
            continue
        if not cell.path.startswith(unused) and not _put(
            tree, path, _value(cell, decimal_mark, conversion)
        ):
            cause = "This is entered in two ways. Keep one of them."
            conversion.problems.append(Problem(path, cause))
    conversion.sheet = _with_lists(tree)
    return conversion


def _unused_rows(bound: BoundSheet) -> tuple[str, ...]:
    """Spare rows at the end of a list are no part of the sheet. A gap in it is an error."""
    unused = []
    for block in bound.lists.values():
        for row in reversed(block.rows):
            if row.is_used:
                break
            unused.append(f"{row.path}.")
    return tuple(unused)


def _value(cell: BoundCell, decimal_mark: DecimalMark, conversion: Conversion) -> Any:
    if cell.kind == "flag":
        return cell.text == "yes"
    if cell.kind == "json":
        return _json_scalar(cell.text)
    many = cell.member.many
    typed = [part.strip() for part in cell.text.split(";") if part.strip()] if many else [cell.text]
    read = [_read(cell, part, decimal_mark) for part in typed]
    if any(
        shown not in (part, f"{part} {cell.unit}")
        for part, (_, shown) in zip(typed, read, strict=True)
    ):
        conversion.readings[cell.path] = "; ".join(shown for _, shown in read)
    values = [value for value, _ in read]
    return values[0] if len(values) == 1 and many != "always" else values


def _read(cell: BoundCell, text: str, decimal_mark: DecimalMark) -> tuple[Any, str]:
    """The entry as the sheet holds it, and as a person would write that."""
    try:
        if cell.kind == "number":
            number = parse_number(text, decimal_mark)
            plain = f"{number:f}"
            return (float(number) if "." in plain else int(number)), plain
        if cell.kind == "quantity":
            quantity = parse_quantity(text, bare_unit=cell.unit or None, decimal_mark=decimal_mark)
            return quantity.text, quantity.text
    except UnreadableError:
        pass
    return text, text


def _json_scalar(text: str) -> Any:
    try:
        parsed = json.loads(text, parse_constant=str)
        json.dumps(parsed, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        return text
    return parsed


def _put(tree: dict[str, Any], path: str, value: Any) -> bool:
    *parents, last = path.split(".")
    for key in parents:
        tree = tree.setdefault(key, {})
        if not isinstance(tree, dict):
            return False
    return tree.setdefault(last, value) is value


def _with_lists(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    children = {key: _with_lists(child) for key, child in node.items()}
    if not children or not all(key.isdecimal() and len(key) < 5 for key in children):
        return children
    holds_blocks = any(isinstance(child, dict) for child in children.values())
    length = min(max(map(int, children)) + 1, _MAX_PLACES)
    return [children.get(str(index), {} if holds_blocks else "") for index in range(length)]
