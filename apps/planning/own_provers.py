"""What the approver needs to know about the neck scales of the laboratory's own provers."""

from collections.abc import Iterator
from typing import Any

from apps.calculations.values.quantities import Quantity, parse_quantity
from apps.datasheets.models import StandardUse
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.reports.models import Report, ReportPart
from apps.reports.stated import stated_outcome
from apps.standards.models import Standard

# An error this much smaller than the standard's U is lost in it.
NEGLIGIBLE = 0.1


def division_needs_a_volume(checked: Checked) -> Iterator[Finding]:
    """A division alone makes no certificate: it adds to one that gives the volume."""
    given = checked.outcome["certificate"] if checked.outcome else {}
    if "division" in given and "volume" not in given:
        for standard in Standard.objects.filter(item=checked.sheet.item):
            if standard.certificate_on(checked.sheet.test_date or checked.today) is None:
                message = (
                    f"{standard.code} has no certificate yet. This division goes into the one "
                    "that a calibration of its volume gives it."
                )
                yield finding("division-needs-volume", "note", "", message)


def division_is_the_measured_one(checked: Checked) -> Iterator[Finding]:
    """Release 1.0.0 put a neck scale that was approved alone into no certificate."""
    if not checked.outcome:
        return
    for use in checked.uses:
        reading = _largest_reading(checked.document, use.standard.code)
        if not (reading and use.values.get("division")):
            continue
        if found := _measured_division(use, checked):
            report, measured = found
            copied, expanded = (use.values[key] for key in ("division", "expanded_uncertainty"))
            error = reading * abs(measured - parse_quantity(copied))
            if error > NEGLIGIBLE * parse_quantity(expanded):
                message = (
                    f"{use.standard.code}: its certificate gives {copied} for a division, and "
                    f"{report} found {measured.text}. That matters at a reading of {reading:g} "
                    "divisions. Fill the standard closer to its zero."
                )
                yield finding("division-measured", "warning", f"_pick.{use.slot}", message)


def _largest_reading(document: dict[str, Any], code: str) -> float:
    """Of the standard `code` in a transfer, either way and without its sign."""
    if document["procedure"] not in ("volume-transfer", "reverse-transfer"):
        return 0.0
    runs = [run for run in document["runs"] if not run.get("excluded")]
    readings = [run.get("standard_scale_reading") for run in runs] + [
        fill.get("scale_reading")
        for run in runs
        for fill in run.get("fills", ())
        if fill.get("standard", code) == code
    ]
    return max((abs(one) for one in readings if isinstance(one, int | float)), default=0.0)


def _measured_division(use: StandardUse, checked: Checked) -> tuple[Report, Quantity] | None:
    """The standard's latest neck calibration since the certificate in use."""
    if use.standard.item_id is None or use.certificate is None:
        return None
    parts = ReportPart.objects.filter(
        report__in=Report.objects.standing().filter(item=use.standard.item_id),
        sheet__procedure="neck-scale",
        sheet__test_date__range=(use.certificate.date, checked.sheet.test_date or checked.today),
    )
    latest = parts.order_by("sheet__test_date", "pk").select_related("report")
    if part := latest.defer("report__pdf", "report__xml").last():
        outcome = stated_outcome(part.report.content["parts"][part.position])
        return part.report, parse_quantity(outcome["certificate"]["division"])
    return None
