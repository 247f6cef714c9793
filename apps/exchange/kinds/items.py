from collections import defaultdict
from dataclasses import replace

from apps.instruments.forms import ItemForm
from apps.instruments.kinds import kind_choices
from apps.instruments.models import Item

from ..columns import Column, spellings, unit_column
from ..kind import Batch, ImportKind, Row, RowError, Stored, name_key, same_quantity
from .customers import NOTES, OWN, owner_named

BASES = spellings(
    [("contain", "To contain"), ("deliver", "To deliver")],
    contain="TC|In|Contained",
    deliver="TD|Ex|Delivered",
)
_KINDS = spellings(
    kind_choices(),
    flask="Volumetric flask",
    pipet="Pipette|One-mark pipette|Transfer pipet|Volumetric pipet|Volumetric pipette",
    buret="Burette",
    cylinder="Measuring cylinder|Graduate",
    **{"test-measure": "Measure|Field test measure", "measuring-pipet": "Measuring pipette"},
)

OWNER = Column("customer", "Owner", also="Customer|Customer name|Client|Company")
KIND = Column("kind", "Kind", "choice", "Type|Item type", choices=_KINDS)
SERIAL = Column("serial", "Serial number", "code", "S/N|Ser no", required=True)
MAKER = Column("maker", "Maker", also="Manufacturer|Make|Mfr|Mfg|Brand")
MODEL = Column("model", "Model", "code", "Model number")
NOMINAL = Column(
    "nominal",
    "Nominal value",
    "quantity",
    "Nominal volume|Nominal capacity|Nominal mass|Capacity|Size",
)


def _items_by_serial() -> dict[str, list[Item]]:
    items = defaultdict(list)
    for item in Item.objects.order_by("id"):
        items[name_key(item.serial)].append(item)
    return items


def items_like(row: Row, batch: Batch) -> list[Item]:
    """The items with the row's serial number, and nothing that contradicts the row."""
    owner = owner_named(row["customer"], batch)
    return [
        item
        for item in batch.index(_items_by_serial)[name_key(row["serial"])]
        if (not row["customer"] or item.customer_id == (owner.pk if owner else None))
        and row["kind"] in ("", item.kind)
        and (not row["nominal"] or same_quantity(row["nominal"], item.nominal))
        and (not (row["maker"] and item.maker) or name_key(row["maker"]) == name_key(item.maker))
    ]


def _store(row: Row, batch: Batch) -> Stored:
    owner = owner_named(row["customer"], batch)
    known = items_like(row, batch)
    if len(known) > 1:
        raise RowError(("serial", f"{len(known)} items on record fit this row. Name the maker."))
    values = row | {"customer": str(owner.pk) if owner else ""}
    stored = batch.store(ItemForm, values, known[0] if known else Item())
    if not known:
        batch.index(_items_by_serial)[name_key(row["serial"])].append(stored.record)
    return stored


_FOR_A_VESSEL = "A vessel needs it."
_COLUMNS = [
    replace(OWNER, blank_means=OWN, hint=f"A customer's name. For your own, “{OWN}” or a blank."),
    replace(KIND, required=True),
    SERIAL,
    replace(NOMINAL, also=f"{NOMINAL.also}|Volume", required=True, takes_row_unit=True),
    unit_column("the nominal value"),
    MAKER,
    MODEL,
    Column("property_number", "Property number", "code", "Asset number|Asset tag|Asset ID"),
    Column("basis", "Basis", "choice", "TC/TD", choices=BASES, hint=_FOR_A_VESSEL),
    Column("material", "Material"),
    Column(
        "expansion",
        "Cubical coefficient of expansion",
        "quantity",
        "Cubical coefficient|Coefficient of expansion|Expansion coefficient|CCE",
        hint=_FOR_A_VESSEL,
    ),
    Column(
        "reference_temperature",
        "Reference temperature",
        "quantity",
        "Ref temp|Reference temp|Ref temperature",
        hint=_FOR_A_VESSEL,
    ),
    Column("tolerance", "Tolerance", "quantity"),
    Column("division", "Neck scale: one division", "quantity", "Scale division|Graduation"),
    Column("scale_range", "Neck scale: range"),
    Column("interval_months", "Agreed interval in months", "number", "Interval (months)"),
    NOTES,
]
_SUMMARY = "An item is known by its owner, kind, serial number, nominal value and maker."

KINDS = [(20, ImportKind("items", "Items", _SUMMARY, _COLUMNS, _store, "items"))]
