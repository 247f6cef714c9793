from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

from django.core.exceptions import ValidationError

from apps.calculations.physics.materials import MATERIALS
from apps.instruments.facts import is_no_serial, known_classes, named_class, offered_facts
from apps.instruments.forms import ItemForm, JobItemForm
from apps.instruments.kinds import (
    CUBICAL_COEFFICIENTS,
    ITEM_KINDS,
    REFERENCE_TEMPERATURES,
    kind_choices,
)
from apps.instruments.models import Item, JobItem

from ..columns import Column, plain, spellings, unit_column
from ..gaps import Group
from ..kind import Batch, ImportKind, Row, RowError, Stored, name_key, same_quantity, survivor
from .customers import NOTES, OWN, customer_names, owner_named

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
    prover="Volume prover|Tank prover|Open prover",
    **{
        "test-measure": "Measure|Field test measure|Test can",
        "measuring-pipet": "Measuring pipette|Graduated pipette|Graduated pipet",
        "piston-pipette": "Micropipette|Micropipet|Pipettor",
    },
)
NO_CLASS = "No class"

OWNER = Column(
    "customer",
    "Owner",
    also="Customer|Customer name|Client|Company",
    perhaps="Owner name|Client name|Company name",
)
KIND = Column(
    "kind",
    "Kind",
    "choice",
    "Type|Item type",
    choices=_KINDS,
    perhaps="Equipment type|Instrument type|Asset type|Category|Equipment name|Instrument name"
    "|Instrument|Equipment|Item|Description",
)
SERIAL = Column("serial", "Serial number", "code", "S/N|Ser no", required=True)
OWN_ID = Column(
    "property_number",
    "Property number",
    "code",
    "Asset number|Asset tag|Asset ID",
    perhaps="Equipment ID|Own ID|Owner's ID|Instrument ID|Equipment number|Equipment code"
    "|Inventory number|Inventory ID|Item ID|Gauge ID|Gage ID|Lab ID|Tag number|Tag|ID number|ID",
    hint="The owner's own ID. An item needs this or a serial number.",
)
MAKER = Column("maker", "Maker", also="Manufacturer|Make|Mfr|Mfg|Brand", perhaps="Made by")
MODEL = Column("model", "Model", "code", "Model number")
NOMINAL = Column(
    "nominal",
    "Nominal value",
    "quantity",
    "Nominal volume|Nominal capacity|Nominal mass|Capacity|Size",
    perhaps="Nominal size|Denomination",
)
_CLASS = Column(
    "accuracy_class",
    "Class",
    perhaps="Tolerance class",
    hint="As in ISO 1042 A. It gives a blank tolerance.",
)
_KNOWN_BY = ("customer", "serial", "property_number", "kind", "nominal", "maker")


class _Items:
    """By serial number and by the owner's own ID. A merged duplicate still answers to its own."""

    def __init__(self) -> None:
        self.by_id = Item.objects.in_bulk()
        self.by_names: dict[tuple[str | None, str | None], list[Item]] = defaultdict(list)
        for item in self.by_id.values():
            self.add(item)

    def add(self, item: Item) -> None:
        serial, own_id = _names(item.serial, item.property_number)
        for key in ((serial, own_id), (serial, None), (None, own_id)):
            self.by_names[key].append(item)

    def named(self, serial: str, own_id: str) -> list[Item]:
        """Those that share one of the two, and do not differ in the other."""
        keys: list[tuple[str | None, str | None]] = []
        if serial and own_id:
            keys = [(serial, own_id), (serial, ""), ("", own_id)]
        elif serial or own_id:
            keys = [(serial or None, own_id or None)]
        return [item for key in keys for item in self.by_names.get(key, ())]


def _names(serial: str, own_id: str) -> tuple[str, str]:
    return "" if is_no_serial(serial) else name_key(serial), name_key(own_id)


def _fitting(row: Row, batch: Batch) -> list[Item]:
    """Merged duplicates among them."""
    owner, items = owner_named(row["customer"], batch), batch.index(_Items)
    names = _names(row["serial"], row.get("property_number", ""))
    found = [
        item
        for item in items.named(*names)
        if not row["customer"]
        or survivor(item, items.by_id).customer_id == (owner.pk if owner else None)
        if row["kind"] in ("", item.kind)
        and _agree(names, _names(item.serial, item.property_number))
        and (not row["nominal"] or same_quantity(row["nominal"], item.nominal))
        and (not (row["maker"] and item.maker) or name_key(row["maker"]) == name_key(item.maker))
    ]
    by_survivor = {
        id(survivor(item, items.by_id)): item
        for item in sorted(found, key=lambda item: not item.merged_into_id)
    }
    return list(by_survivor.values())


def _agree(ours: tuple[str, str], theirs: tuple[str, str]) -> bool:
    return all(one == other or not (one and other) for one, other in zip(ours, theirs, strict=True))


def items_like(row: Row, batch: Batch) -> list[Item]:
    """The items with the row's serial number or own ID, and nothing that contradicts the row."""
    return [survivor(item, batch.index(_Items).by_id) for item in _fitting(row, batch)]


def _store(row: Row, batch: Batch) -> Stored:
    if batch.job and not row["customer"]:
        row["customer"] = batch.job.customer.name if batch.job.customer else OWN
    owner, items = owner_named(row["customer"], batch), batch.index(_Items)
    if batch.job and owner != batch.job.customer:
        raise RowError(("customer", f"{batch.job} is for {batch.job.customer or OWN.lower()}."))
    row["serial"] = "" if is_no_serial(row["serial"]) else row["serial"]
    fitting = _one_that_fits(row, batch)
    item = survivor(fitting, items.by_id) if fitting else Item()
    row["accuracy_class"] = row["accuracy_class"] and _class_of(row, item, batch)
    values = row | {"customer": str(owner.pk) if owner else ""}
    if fitting and fitting is not item:
        values |= dict.fromkeys(_KNOWN_BY, "")
    names = item.serial, item.property_number
    stored = batch.store(ItemForm, values, item, alike="", in_bulk=True)
    if (item.serial, item.property_number) != names:
        items.add(item)
    if batch.job:
        _put_into_the_job(item, row["condition"], batch)
    return stored


def _one_that_fits(row: Row, batch: Batch) -> Item | None:
    fitting = _fitting(row, batch)
    keys = ("serial", "property_number", "maker")
    exact = [i for i in fitting if all(name_key(getattr(i, k)) == name_key(row[k]) for k in keys)]
    if len(fitting) > 1 and len(exact) != 1:
        cause = f"{len(fitting)} items fit this row. Name the maker, or the owner's own ID."
        raise RowError(("serial", cause))
    return next(iter(exact or fitting), None)


def _class_of(row: Row, item: Item, batch: Batch) -> str:
    """A bare “A” could be of several standards, whose tolerances differ."""
    typed, kind, classes = row["accuracy_class"], row["kind"], batch.index(_Classes)
    if (named := classes.named(typed, kind)) or row["tolerance"] or typed == item.accuracy_class:
        return named or typed
    words = f"“{typed}” of a {ITEM_KINDS[kind].label.lower()}"
    offers = [(name, name) for name in (*classes.names[kind], NO_CLASS)]
    group = Group(f"{kind}-{plain(typed)}", words, offers=offers, only_offers=True)
    answer = batch.gaps.ask(_CLASS, group, batch.row_number) if classes.names[kind] else NO_CLASS
    return "" if name_key(answer) == name_key(NO_CLASS) else classes.named(answer, kind) or answer


class _Classes:
    def __init__(self) -> None:
        classes = known_classes()
        self.named = lru_cache(maxsize=None)(lambda text, kind: named_class(text, kind, classes))
        self.names: dict[str, dict[str, None]] = defaultdict(dict)
        for one in classes:
            self.names[one.kind][one.accuracy_class] = None


def _put_into_the_job(item: Item, condition: str, batch: Batch) -> None:
    assert batch.job
    job, by_id = batch.job, batch.index(_Items).by_id

    def in_the_job() -> set[int]:
        return {id(by_id[pk]) for pk in job.lines.values_list("item_id", flat=True)}

    if id(item) in batch.index(in_the_job):
        return
    if item.retired:
        raise RowError(("serial", f"{item} is retired: {item.retired}"))
    try:
        condition = JobItemForm.base_fields["condition"].clean(condition)
    except ValidationError as error:
        raise RowError(("condition", error.messages[0])) from None
    batch.add_later(JobItem(job=job, item=item, condition=condition))
    batch.index(in_the_job).add(id(item))
    batch.joined_the_job += 1


def _group_of(key: str, row: Row, batch: Batch) -> Group:
    if key == "customer":
        names = [] if key in batch.gaps.met else [OWN, *customer_names(batch)]
        return Group(offers=[(name, name) for name in names], only_offers=True)
    if key == "kind":
        return Group()
    if key == "expansion":
        words = f"of “{row['material']}”" if row["material"] else ""
        words = words or f"of a {ITEM_KINDS[row['kind']].label.lower()} of no stated material"
        return Group(plain(row["material"]) or row["kind"], words, offers=CUBICAL_COEFFICIENTS)
    return _usual(key, row["kind"], row["nominal"].partition(" ")[2])


@lru_cache(maxsize=256)
def _usual(key: str, kind: str, unit: str) -> Group:
    """A prover in gallons and one in litres seldom share a reference temperature."""
    usual = offered_facts({"kind": kind, "nominal": f"1 {unit}"}).get(key, ("",))[0]
    words = f"of a {ITEM_KINDS[kind].label.lower()}"
    if key == "basis":
        return Group(kind, words, usual)
    if usual.endswith("°F"):
        return Group(f"{kind}-us", f"{words} in US units", usual, REFERENCE_TEMPERATURES)
    return Group(kind, words, usual, REFERENCE_TEMPERATURES)


_MATERIALS = ", ".join(material.label.lower() for material in MATERIALS.values())
_FOR_A_VESSEL = "A vessel needs it."
_COLUMNS = [
    replace(
        OWNER,
        blank_means=OWN,
        is_asked=True,
        hint=f"A customer's name. For your own, “{OWN}” or a blank.",
    ),
    replace(KIND, required=True, is_asked=True),
    replace(SERIAL, required=False),
    replace(NOMINAL, also=f"{NOMINAL.also}|Volume", required=True, takes_row_unit=True),
    unit_column("the nominal value"),
    MAKER,
    MODEL,
    OWN_ID,
    Column(
        "basis",
        "Basis",
        "choice",
        "TC/TD",
        choices=BASES,
        perhaps="TD/TC|In/Ex|TC or TD",
        is_asked=True,
        hint=_FOR_A_VESSEL,
    ),
    Column(
        "material",
        "Material",
        perhaps="Made of|Glass type",
        hint=f"These give a blank coefficient: {_MATERIALS}.",
    ),
    Column(
        "expansion",
        "Cubical coefficient of expansion",
        "quantity",
        "Cubical coefficient|Coefficient of expansion|Expansion coefficient|CCE",
        is_asked=True,
        hint="A vessel needs it, or its material.",
    ),
    Column(
        "reference_temperature",
        "Reference temperature",
        "quantity",
        "Ref temp|Reference temp|Ref temperature",
        is_asked=True,
        hint=_FOR_A_VESSEL,
    ),
    _CLASS,
    Column("tolerance", "Tolerance", "quantity", perhaps="MPE|Maximum permissible error"),
    Column("neck_diameter", "Neck diameter", "quantity"),
    Column("division", "Neck scale: one division", "quantity", "Scale division|Graduation"),
    Column(
        "scale_marking",
        "Neck scale: its figures are",
        "choice",
        choices=spellings(Item._meta.get_field("scale_marking").choices),  # type: ignore[arg-type]
    ),
    Column("scale_range", "Neck scale: range"),
    Column("calibrated_division", "Neck scale: calibrated division", "quantity"),
    Column("channels", "Channels", "number", perhaps="Number of channels"),
    Column(
        "interval_months",
        "Agreed interval in months",
        "number",
        "Interval (months)",
        perhaps="Calibration interval (months)|Interval in months|Calibration frequency (months)",
    ),
    NOTES,
    Column("condition", "Condition on receipt", hint="Only for an import into a job."),
]
_SUMMARY = "An item is known by its owner, kind, serial number or own ID, nominal value and maker."
_ITEMS = ImportKind(
    "items",
    "Items",
    _SUMMARY,
    _COLUMNS,
    _store,
    "items",
    group_of=_group_of,
    takes_job=True,
    needs_one_of=("serial", "property_number"),
)

KINDS = [(20, _ITEMS)]
