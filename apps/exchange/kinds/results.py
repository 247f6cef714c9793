from dataclasses import replace

from apps.assurance.forms.items import EarlierResultForm
from apps.assurance.models import EarlierResult
from apps.instruments.models import Item
from apps.records.access import BENCH

from ..columns import Column, unit_column
from ..kind import Batch, ImportKind, Row, RowError, Stored, name_key
from .items import KIND, MAKER, NOMINAL, OWNER, SERIAL, items_like

_KNOWN_BY = ("date", "laboratory", "reference", "quantity")


class _ResultForm(EarlierResultForm):
    def add_fields(self) -> None:
        """The page's suggestions would work out the item's whole history for each row."""


def _item(row: Row, batch: Batch) -> Item:
    items = items_like(row, batch)
    if len(items) == 1:
        return items[0]
    if items:
        cause = (
            f"{len(items)} items have this serial number. Name the owner, kind or nominal value."
        )
    else:
        cause = f"No item on record fits “{row['serial']}” and this row. Import the items first."
    raise RowError(("serial", cause))


def _key(item_id: int, *parts: object) -> tuple[object, ...]:
    return item_id, *(name_key(str(part)) for part in parts)


def _result_ids() -> dict[tuple[object, ...], int]:
    rows = EarlierResult.objects.values_list("pk", "item_id", *_KNOWN_BY)
    return {_key(*key): pk for pk, *key in rows}


def _store(row: Row, batch: Batch) -> Stored:
    item, ids = _item(row, batch), batch.index(_result_ids)
    key = _key(item.pk, *(row[name] for name in _KNOWN_BY))
    result = EarlierResult.objects.get(pk=ids[key]) if key in ids else EarlierResult(item=item)
    stored = batch.store(_ResultForm, row, result)
    ids[key] = stored.record.pk
    return stored


_IF_SHARED = "Only if items share a serial number."
_COLUMNS = [
    SERIAL,
    Column(
        "date",
        "Date of calibration",
        "date",
        "Calibration date|Cal date|Test date|Date of test",
        required=True,
    ),
    Column(
        "value",
        "Result",
        "quantity",
        "Volume|Measured volume|Mass",
        required=True,
        takes_row_unit=True,
    ),
    Column(
        "expanded_uncertainty",
        "Expanded uncertainty",
        "quantity",
        "U|Uncertainty|U (k=2)|Expanded uncertainty U",
        takes_row_unit=True,
    ),
    unit_column("the result and its uncertainty"),
    Column("laboratory", "Laboratory", also="Lab|Calibrated by", hint="A blank for this one."),
    Column(
        "reference", "Report number", "code", "Report|Certificate|Certificate number|Test number"
    ),
    Column("quantity", "Result of", hint="A blank for the item's main result."),
    *(replace(column, hint=_IF_SHARED) for column in (OWNER, KIND, NOMINAL, MAKER)),
]
_SUMMARY = "A result is known by its item, date, laboratory and report number."

KINDS = [(40, ImportKind("results", "Earlier results", _SUMMARY, _COLUMNS, _store, "items", BENCH))]
