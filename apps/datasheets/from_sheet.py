"""From a sheet file, or from an item, to the entries of a form."""

import json
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import Quantity, parse_quantity
from apps.instruments.models import Item

from .binding import EXTRA, BoundCell, BoundSheet, joined
from .layout import Cell, SheetForm, UnitChoice


def starting_entries(form: SheetForm, item: Item) -> dict[str, str]:
    """A new sheet: the item's values, and the form's defaults."""
    entries: dict[str, str] = {}
    nominal = _quantity(item.nominal)
    for cell in BoundSheet(form, {}, item.kind).cells.values():
        member = cell.member
        if isinstance(member, UnitChoice) and member.follows_item and nominal is not None:
            entries[cell.path] = nominal.unit
        elif isinstance(member, Cell):
            entries[cell.path] = (
                str(getattr(item, member.from_item) or "") if member.from_item else member.default
            )
    return BoundSheet(form, entries, item.kind).tidy_entries()


def item_entries(form: SheetForm, item: Item) -> dict[str, str]:
    """All that the form copies from the item, the blanks too."""
    return {
        path: str(getattr(item, fact) or "")
        for path, cell in BoundSheet(form, {}).cells.items()
        if (fact := getattr(cell.member, "from_item", ""))
    }


def entries_from_sheet(form: SheetForm, document: dict[str, Any]) -> dict[str, str]:
    """Entries that give `document` back. What the form has no cell for goes under `_extra.`."""
    content = {k: v for k, v in form.reshape(document).items() if k not in ("format", "procedure")}
    cells = BoundSheet(form, {path: "?" for path, _ in _nodes(content, "", {})}).cells
    nodes = dict(_nodes(content, "", cells))
    entries: dict[str, str] = {}
    for path, node in nodes.items():
        if path in cells and not path.startswith("_") and _fits(cells[path], node):
            listed = node if isinstance(node, list) else [node]
            entries[path] = "; ".join(_text(cells[path], one) for one in listed)
            _choose_unit(cells[path], entries)
        else:
            entries[EXTRA + path] = json.dumps(node, ensure_ascii=False)
    nominal = _quantity(entries.get("instrument.nominal_volume", ""))
    for cell in cells.values():
        if cell.kind == "unit" and cell.member.follows_item and nominal is not None:
            entries.setdefault(cell.path, nominal.unit)
    bound = BoundSheet(form, entries)
    for cell in bound.of_kind("quantity"):
        cell.text = "; ".join(part.removesuffix(f" {cell.unit}") for part in cell.text.split("; "))
    return bound.tidy_entries()


def _nodes(node: Any, path: str, cells: dict[str, BoundCell]) -> Iterator[tuple[str, Any]]:
    """The leaves of a document. A list that one cell holds is a leaf."""
    is_one_cell = isinstance(node, list) and path in cells and _fits(cells[path], node)
    if isinstance(node, dict | list) and not is_one_cell:
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _nodes(child, joined(path, str(key)), cells)
    elif node is not None and node != "":
        yield path, node


def _fits(cell: BoundCell, node: Any) -> bool:
    """Whether the cell gives the value back. A quantity with no unit must not gain the column's."""
    if isinstance(node, list):
        return bool(cell.member.many) and all(
            not isinstance(n, list) and _fits(cell, n) for n in node
        )
    if cell.kind == "flag" or isinstance(node, bool):
        return cell.kind == "flag" and isinstance(node, bool)
    if not isinstance(node, str):
        return cell.kind == "number" and isinstance(node, int | float)
    if cell.kind not in ("quantity", "number"):
        return True
    quantity = _quantity(node)
    return quantity is not None and (cell.kind == "number" or bool(quantity.unit))


def _text(cell: BoundCell, node: Any) -> str:
    if isinstance(node, str) and cell.kind in ("quantity", "number"):
        return parse_quantity(node).text
    if isinstance(node, bool):
        return "yes" if node else "no"
    return node.strip() if isinstance(node, str) else f"{Decimal(repr(node)):f}"


def _quantity(text: str) -> Quantity | None:
    try:
        return parse_quantity(text)
    except UnreadableError:
        return None


def _choose_unit(cell: BoundCell, entries: dict[str, str]) -> None:
    choice = cell.member.unit
    if isinstance(choice, UnitChoice) and choice.path not in entries:
        quantity = _quantity(entries[cell.path].partition(";")[0])
        if quantity is not None and quantity.unit in choice.options:
            entries[choice.path] = quantity.unit
