"""Confirming a tolerance, and copying one onto a meter's sheet or onto a vessel."""

import math
from collections.abc import Iterator, Mapping

from django.db import transaction

from apps.accounts.models import Laboratory, Person
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.datasheets.drafts import Save, locked, save_draft
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.datasheets.workflow import is_supervisor
from apps.instruments.models import Item
from apps.records.access import Refused, refuse_if

from .models import (
    AGREEMENTS,
    ALL_METER_KINDS,
    COVERAGE,
    FURTHER,
    GAS_METER_KINDS,
    ItemTolerance,
    Tolerance,
)

METER_TESTS = {"dispenser-test": "dispenser", "loading-rack-test": "rack-meter"}
GAS_METER_TESTS = ("meter-against-prover", "rate-meter", "wet-meter-bottle", "wet-meter-aspirator")
PREFIX = "tolerances."
_COVERS = f"{PREFIX}covers."
UNCONFIRMED = "tolerance-unconfirmed"


@transaction.atomic
def confirm(tolerance_id: int, person: Person, seen: str) -> Tolerance:
    """`seen` is the record's `fingerprint` on the page that the supervisor read."""
    tolerance = Tolerance.objects.select_for_update().get(pk=tolerance_id)
    changed = "This tolerance changed after you opened the page. Check it again."
    refuse_if(is_supervisor(person), None if seen == fingerprint(tolerance) else changed)
    tolerance.confirmed_by, tolerance.confirmed_on = person, Laboratory.current().today()
    tolerance.save()
    return tolerance


def fingerprint(tolerance: Tolerance) -> str:
    """All that a confirmation vouches for."""
    stated = (tolerance.kind, tolerance.source, tolerance.edition, tolerance.nominal)
    limits = (*tolerance.rules.values(), *(getattr(tolerance, name) for name in FURTHER))
    return "|".join((*stated, tolerance.accuracy_class, *limits))


def _amount(key: str, text: str) -> dict[str, str]:
    if not text:
        return {}
    is_volume = parse_quantity(text).dimension is Dimension.VOLUME
    return {f"{key}.{'base' if is_volume else 'proportional'}": text}


def entries_of(tolerance: Tolerance, applied: str) -> dict[str, str]:
    """A sheet's copy of the acceptance or maintenance rule. Slow flow has the special one."""
    normal = tolerance.parts(applied) | _amount("minus", getattr(tolerance, f"{applied}_minus"))
    if applied == "acceptance" and tolerance.acceptance_at_least:
        normal["at_least"] = tolerance.acceptance_at_least
    entries = {name: getattr(tolerance, name) for name in ("name", "source", "edition")}
    slow = {} if tolerance.kind in GAS_METER_KINDS else tolerance.parts("special") or normal
    for flow, parts in (("normal", normal), ("slow", slow)):
        entries |= {f"{flow}.{part}": text for part, text in parts.items()}
    for name in AGREEMENTS:
        entries |= _amount(name, getattr(tolerance, name))
    entries |= {f"covers.{name}": text for name in COVERAGE if (text := getattr(tolerance, name))}
    return {PREFIX + key: text for key, text in (entries | {"applied": applied}).items()}


def takes_a_record(sheet: DataSheet) -> bool:
    return sheet.procedure in (*METER_TESTS, *GAS_METER_TESTS)


def rules_for(sheet: DataSheet) -> list[tuple[Tolerance, str]]:
    """What a meter's sheet can choose from, the laboratory's default first."""
    kind = METER_TESTS.get(sheet.procedure) or sheet.item.kind
    records = Tolerance.objects.filter(kind=kind, retired=False)
    return [
        (tolerance, applied)
        for tolerance in records.order_by("-is_default", "id")
        for applied in ("maintenance", "acceptance")
        if tolerance.parts(applied)
    ]


def copied_rule(
    entries: Mapping[str, str], rules: list[tuple[Tolerance, str]]
) -> tuple[Tolerance, str] | None:
    """The one of `rules` that `entries` hold unchanged."""
    copy = {path: text for path, text in entries.items() if path.startswith(PREFIX) and text}
    states_coverage = any(path.startswith(_COVERS) for path in copy)  # no copy of 1.0.0 does
    for rule in rules:
        entries = entries_of(*rule)
        if copy == {k: v for k, v in entries.items() if states_coverage or _COVERS not in k}:
            return rule
    return None


@transaction.atomic
def copy_to_sheet(sheet_id: int, choice: str, person: Person) -> DataSheet:
    """`choice` is a record's id and a class, as in "3:maintenance"."""
    sheet = locked(sheet_id)
    offered = rules_for(sheet) if takes_a_record(sheet) else []
    rule = next((rule for rule in offered if f"{rule[0].pk}:{rule[1]}" == choice), None)
    if rule is None:
        raise Refused("This tolerance is not offered for this sheet.")
    kept = {path: text for path, text in sheet.entries.items() if not path.startswith(PREFIX)}
    return save_draft(sheet, person, Save(kept | entries_of(*rule), sheet.version))


def tolerance_is_on_record(checked: Checked) -> Iterator[Finding]:
    sheet = checked.sheet
    if not takes_a_record(sheet) or "tolerances" not in checked.document:
        return
    rule = copied_rule(checked.bound.entries, rules_for(sheet))
    if rule is None:
        message = "The tolerance on this sheet is not one that is now on record. Choose one."
        yield finding("tolerance-not-on-record", "warning", "tolerances.name", message)
    elif not rule[0].confirmed_on:
        message = f"No supervisor has yet confirmed the tolerance “{rule[0]}” against its source."
        yield finding(UNCONFIRMED, "warning", "tolerances.name", message)


def tolerances_of_vessel(item: Item) -> list[Tolerance]:
    if item.kind in ALL_METER_KINDS:
        return []
    return [
        tolerance
        for tolerance in Tolerance.objects.filter(kind=item.kind, retired=False)
        if not tolerance.nominal
        or math.isclose(parse_quantity(tolerance.nominal), parse_quantity(item.nominal))
    ]


@transaction.atomic
def copy_to_vessel(item: Item, choice: str) -> None:
    """New sheets take the item's tolerance, and their reports name where it came from."""
    tolerance = next((one for one in tolerances_of_vessel(item) if str(one.pk) == choice), None)
    if tolerance is None:
        raise Refused("This tolerance is not offered for this item.")
    if not tolerance.confirmed_on:
        raise Refused(f"A supervisor has to confirm “{tolerance}” first.")
    item.tolerance = tolerance.rules["acceptance"]
    item.save(update_fields=["tolerance"])
    origin = f"{tolerance.name}: {tolerance.source}, {tolerance.edition}"
    ItemTolerance.objects.update_or_create(
        item=item, defaults={"tolerance": item.tolerance, "origin": origin}
    )
