"""Adding and removing the rows of a list in a form's entries."""

import re

from apps.calculations.sheets.fields import MAX_ROWS
from apps.records.access import Refused

from .binding import PICK, ROWS, BoundSheet
from .layout import Cell


def add_row(bound: BoundSheet, path: str) -> dict[str, str]:
    """A new last row. It has the shape of the one above and its repeating cells, but no reading."""
    block = bound.lists.get(path)
    if block is None or not block.grows:
        raise Refused("This list cannot grow.")
    count = len(block.rows)
    if count >= MAX_ROWS:
        raise Refused(f"A list may have at most {MAX_ROWS} rows.")
    entries = bound.tidy_entries() | {ROWS + path: str(count + 1)}
    above, new = f"{path}.{count - 1}.", f"{path}.{count}."
    for inner in bound.lists.values():
        if inner.path.startswith(above) and inner.grows:
            entries[ROWS + inner.path.replace(above, new, 1)] = str(len(inner.rows))
    for cell in BoundSheet(bound.form, entries, bound.item_kind).cells.values():
        if cell.path.startswith(new) and isinstance(cell.member, Cell):
            repeated = (
                entries.get(cell.path.replace(new, above, 1), "") if cell.member.repeats else ""
            )
            entries[cell.path] = repeated or cell.member.default
    return entries


def remove_row(bound: BoundSheet, row_path: str) -> dict[str, str]:
    path = row_path.rpartition(".")[0]
    block = bound.lists.get(path)
    paths = [row.path for row in block.rows] if block and block.grows else []
    if block is None or row_path not in paths:
        raise Refused("This row cannot be removed.")
    removed = paths.index(row_path)
    in_list = re.compile(
        rf"((?:{re.escape(PICK)}|{re.escape(ROWS)})?{re.escape(path)})\.(\d+)(\..*)?"
    )
    entries = {}
    for key, text in bound.tidy_entries().items():
        match = in_list.fullmatch(key)
        if match is None or int(match[2]) < removed:
            entries[key] = text
        elif int(match[2]) > removed:
            entries[f"{match[1]}.{int(match[2]) - 1}{match[3] or ''}"] = text
    return entries | {ROWS + path: str(max(len(paths) - 1, 1))}
