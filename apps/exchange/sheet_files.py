"""A sheet file becomes a draft, and any sheet becomes a file. The pages and the API share this."""

import json
from typing import Any, cast

from apps.accounts.models import Person
from apps.calculations.engine import procedure_of
from apps.calculations.errors import Problem, SheetError
from apps.calculations.sheets.fields import MAX_ROWS
from apps.calculations.values.numerals import AmbiguousError, DecimalMark, UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.binding import EXTRA, BoundSheet, joined
from apps.datasheets.drafts import MAX_ENTRIES, start_sheet
from apps.datasheets.from_sheet import entries_from_sheet
from apps.datasheets.layout import SheetForm, sheet_forms
from apps.datasheets.models import DataSheet
from apps.datasheets.to_sheet import to_sheet
from apps.instruments.models import Item, Job


def form_of(document: Any) -> SheetForm:
    procedure = procedure_of(document)
    if procedure.name not in sheet_forms():
        cause = f"“{procedure.title}” is a calculation without a data sheet."
        raise SheetError(Problem("procedure", cause))
    return sheet_forms()[procedure.name]


def entries_of(document: Any) -> dict[str, str]:
    """A file may be unfinished or wrong, as a draft may. It may not be ambiguous."""
    form = form_of(document)
    if _count_values(document, "") > MAX_ENTRIES:
        raise SheetError(Problem("", f"A sheet may have at most {MAX_ENTRIES:,} entries."))
    try:
        entries = entries_from_sheet(form, document)
    except (AttributeError, LookupError, TypeError) as error:
        cause = "The file's blocks and lists are not those of its procedure."
        raise SheetError(Problem("", cause)) from error
    extra = {p.removeprefix(EXTRA): text for p, text in entries.items() if p.startswith(EXTRA)}
    cells = BoundSheet(form, dict.fromkeys(extra, "?")).cells
    problems = []
    for path, text in extra.items():
        cell, value = cells.get(path) or cells.get(path.rpartition(".")[0]), json.loads(text)
        if isinstance(value, str) and (cell is None or cell.kind in ("quantity", "number")):
            try:
                parse_quantity(value)
            except UnreadableError as error:
                if isinstance(error, AmbiguousError):
                    problems.append(Problem(path, str(error)))
    if problems:
        raise SheetError(*problems)
    return entries


def _count_values(node: Any, path: str) -> int:
    if isinstance(node, list) and len(node) > MAX_ROWS:
        raise SheetError(Problem(path, f"A list may have at most {MAX_ROWS} rows."))
    if not isinstance(node, dict | list):
        return 1
    children = node.items() if isinstance(node, dict) else enumerate(node)
    return sum(_count_values(child, joined(path, str(key))) for key, child in children)


def open_as_draft(
    document: Any, item: Item, job: Job | None, person: Person, more: dict[str, str]
) -> DataSheet:
    """`more` are entries that a file does not hold: the date, and the standards picked."""
    entries = entries_of(document)
    return start_sheet(document["procedure"], item, job, person, entries | more)


def document_of(sheet: DataSheet) -> dict[str, Any]:
    """What was submitted, or else the draft as it would be calculated now."""
    if sheet.document is not None:
        return dict(sheet.document)
    return to_sheet(sheet.bound(), cast(DecimalMark, sheet.decimal_mark)).sheet
