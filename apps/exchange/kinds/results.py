from dataclasses import replace

from apps.assurance.forms.items import EarlierResultForm
from apps.assurance.models import EarlierResult
from apps.instruments.models import Item
from apps.records.access import BENCH

from ..columns import Column, unit_column
from ..kind import Batch, ImportKind, Row, RowError, Stored, name_key, survivor
from .items import KIND, MAKER, NOMINAL, OWN_ID, OWNER, SERIAL, items_like

_KNOWN_BY = ("date", "laboratory", "reference", "quantity")


class _ResultForm(EarlierResultForm):
    def add_fields(self) -> None:
        """The page's suggestions would work out the item's whole history for each row."""


def _item(row: Row, batch: Batch) -> Item:
    items, name = items_like(row, batch), row["serial"] or row["property_number"]
    if not name:
        raise RowError(("serial", "This is blank."))
    if len(items) == 1:
        return items[0]
    if items:
        cause = (
            f"{len(items)} items have this serial number. Name the owner, kind or nominal value."
        )
    else:
        cause = f"No item on record fits “{name}” and this row. Import the items first."
    raise RowError(("serial", cause))


def _key(item_id: int, *parts: object) -> tuple[object, ...]:
    return item_id, *(name_key(str(part)) for part in parts)


def _results() -> dict[tuple[object, ...], EarlierResult]:
    items = Item.objects.only("merged_into").in_bulk()
    return {
        _key(survivor(items[one.item_id], items).pk, *(getattr(one, k) for k in _KNOWN_BY)): one
        for one in EarlierResult.objects.all()
    }


def _store(row: Row, batch: Batch) -> Stored:
    item, known = _item(row, batch), batch.index(_results)
    key = _key(item.pk, *(row[name] for name in _KNOWN_BY))
    stored = batch.store(_ResultForm, row, known.get(key) or EarlierResult(item=item), alike="")
    known[key] = stored.record
    return stored


_KIND = replace(KIND, perhaps="")
_IF_SHARED = "Only if items share a serial number."
_COLUMNS = [
    replace(SERIAL, required=False),
    Column(
        "date",
        "Date of calibration",
        "date",
        "Calibration date|Cal date|Test date|Date of test",
        perhaps="Calibrated|Last calibration|Last calibration date",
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
    *(replace(column, hint=_IF_SHARED) for column in (OWNER, _KIND, NOMINAL, MAKER)),
    replace(OWN_ID, perhaps=OWN_ID.perhaps.removesuffix("|ID number|ID")),
]
_SUMMARY = "A result is known by its item, date, laboratory and report number."

_RESULTS = ImportKind("results", "Earlier results", _SUMMARY, _COLUMNS, _store, "items", BENCH)

KINDS = [(40, replace(_RESULTS, needs_one_of=("serial", "property_number")))]
