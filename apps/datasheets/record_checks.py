"""Findings that need the laboratory's records, and so are no part of the calculation."""

import datetime
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from apps.calculations.outcomes.outcome import Outcome, Severity, lookup
from apps.calculations.physics.materials import find_material
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.records.extensions import ExtensionPoint
from apps.standards.models import Standard

from .binding import BoundSheet
from .models import DataSheet, StandardUse

Finding = dict[str, str]


@dataclass(frozen=True)
class Checked:
    sheet: DataSheet
    bound: BoundSheet
    document: dict[str, Any]
    outcome: Outcome | None
    uses: list[StandardUse]  # with their standards and those standards' certificates
    today: datetime.date


# They run at each recalculation of a draft, at submission, and again at approval.
record_checks = ExtensionPoint[Callable[[Checked], Iterable[Finding]]]()

# Each says whether a sheet records work that was done while a standard was still in service,
# as the correction of an issued report does.
used_before_withdrawal = ExtensionPoint[Callable[[DataSheet, Standard], bool]]()


def finding(code: str, severity: Severity, field: str, message: str, *, since: str = "") -> Finding:
    """`since` names the release that first gave a code of 1.0.0 for this cause."""
    found = {"code": code, "severity": severity, "field": field, "message": message}
    return found | {"since": since} if since else found


@record_checks.add(10)
def date_is_known(checked: Checked) -> Iterator[Finding]:
    date, job = checked.sheet.test_date, checked.sheet.job
    if date is None:
        yield finding("test-date", "error", "_date", "Enter the date of the test.")
    elif date > checked.today:
        yield finding(
            "test-date", "error", "_date", f"The date of the test, {date}, is in the future."
        )
    elif job and date < job.received:
        message = (
            f"The date of the test, {date}, is before the job was received, on {job.received}."
        )
        yield finding("test-before-receipt", "warning", "_date", message)


@record_checks.add(20)
def standards_were_in_date(checked: Checked) -> Iterator[Finding]:
    for use in checked.uses:
        if fault := _fault_of(use, checked.sheet.test_date or checked.today, checked.sheet):
            code, cause = fault
            yield finding(code, "error", f"_pick.{use.slot}", f"{use.standard} {cause}")


def _fault_of(use: StandardUse, day: datetime.date, sheet: DataSheet) -> tuple[str, str] | None:
    standard, certificate = use.standard, use.standard.certificate_on(day)
    if standard.out_of_service and not any(was(sheet, standard) for was in used_before_withdrawal):
        return "standard-out-of-service", f"is out of service: {standard.out_of_service}"
    if standard.item_id == sheet.item_id:
        return "standard-is-the-item", "is the item under test, and cannot calibrate itself."
    if certificate is None:
        return "standard-out-of-date", f"had no certificate on {day}."
    if certificate.due < day:
        return "standard-out-of-date", f"was out of date on {day}: it was due on {certificate.due}."
    if certificate.pk != use.certificate_id or certificate.sheet_values() != use.values:
        return (
            "certificate-changed",
            "has a certificate that changed after this sheet copied it. Copy the standards again.",
        )
    return None


@record_checks.add(30)
def standards_are_on_record(checked: Checked) -> Iterator[Finding]:
    rows = {row.path: row for block in checked.bound.lists.values() for row in block.rows}
    for cell in checked.bound.of_kind("pick"):
        if cell.member.expected and not cell.text and (not cell.row or rows[cell.row].is_used):
            message = f"{cell.place}: none is chosen from the records, so it cannot be traced."
            yield finding("standard-not-on-record", "warning", cell.path, message)


@record_checks.add(35)
def procedure_suits_the_item(checked: Checked) -> Iterator[Finding]:
    """It did when the sheet was started, but an item's kind can be edited."""
    item = checked.sheet.item
    if item.kind not in checked.sheet.form.item_kinds:
        message = f"The item's record now says {item.description}. This procedure is not for that."
        yield finding("not-for-this-item", "error", "", message)


# Facts that a sheet may leave out, as those of 1.0.0 do. Without one it is only checked less.
_OPTIONAL_FACTS = ("material", "neck_diameter", "scale_ends")
_FACTS_OF_THE_FIRST_RELEASE = (
    *("nominal", "basis", "expansion", "reference_temperature", "division", "tolerance"),
)


@record_checks.add(40)
def item_agrees_with_its_record(checked: Checked) -> Iterator[Finding]:
    for cell in checked.bound.cells.values():
        if fact := getattr(cell.member, "from_item", ""):
            recorded = str(getattr(checked.sheet.item, fact) or "")
            try:
                node = lookup(checked.document, cell.path)
            except LookupError:
                node = ""
            entered = "; ".join(map(str, node)) if isinstance(node, list) else str(node)
            is_left_out = fact in _OPTIONAL_FACTS and not (entered and recorded)
            if fact == "scale_marking":
                entered, recorded = entered or "divisions", recorded or "divisions"
            if fact == "neck_diameter" and recorded and not entered:
                message = f"{cell.member.label}: the item's record now has one, {recorded}."
                yield finding("differs-from-item", "note", cell.path, message)
            if not is_left_out and not same_value(entered, recorded):
                message = (
                    f"{cell.member.label}: the sheet says {entered or 'nothing'}, "
                    f"and the item's record says {recorded or 'nothing'}."
                )
                since = "" if fact in _FACTS_OF_THE_FIRST_RELEASE else "1.1.0"
                yield finding("differs-from-item", "warning", cell.path, message, since=since)


def same_value(entered: str, recorded: str) -> bool:
    """0.1 L is 100 mL, a list is its members, and a material is itself under any of its names."""
    if entered == recorded:
        return True
    if ";" in entered and entered.count(";") == recorded.count(";"):
        pairs = zip(entered.split(";"), recorded.split(";"), strict=True)
        return all(same_value(one.strip(), other.strip()) for one, other in pairs)
    try:
        one, other = parse_quantity(entered), parse_quantity(recorded)
    except UnreadableError:
        material = find_material(entered)
        return material is not None and material == find_material(recorded)
    return one.dimension is other.dimension and math.isclose(one, other, rel_tol=1e-9)
