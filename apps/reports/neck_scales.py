"""A calibrated division goes into the item's record, and into its certificate as a standard."""

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

from apps.instruments.models import Item
from apps.standards.models import Certificate, Standard

from .models import Report, ReportState
from .stated import stated_outcome


class _Measured(NamedTuple):
    day: datetime.date
    division: str
    report: Report


def _neck_part(content: dict[str, Any]) -> dict[str, Any] | None:
    """The last that measured the division alone. One as found was of the scale before repair."""
    for part in reversed(content["parts"]):
        given = part["outcome"]["certificate"]
        if "division" in given and "volume" not in given and part["stage"] != "As found":
            return dict(part)
    return None


def settle_division(report: Report) -> None:
    """After `report` is issued or withdrawn, the latest neck calibration that stands holds."""
    item = Item.objects.select_for_update(no_key=True).get(
        pk=report.item.merged_into_id or report.item_id
    )
    standard = Standard.objects.filter(item=item).first()
    replaced = [report.replaces] if report.replaces else []
    is_of_a_neck = any(_neck_part(one.content) for one in (report, *replaced))
    if not (is_of_a_neck or standard):
        return
    reports = Report.objects.of_item(item.pk).with_state().defer("pdf", "xml")
    measured = [
        _Measured(
            datetime.date.fromisoformat(part["test_date"]),
            stated_outcome(part)["certificate"]["division"],
            one,
        )
        for one in reports.order_by("id")
        if (part := _neck_part(one.content))
    ]
    standing = sorted(
        (one for one in measured if one.report.state == ReportState.VALID),
        key=lambda one: (one.day, one.report.series, one.report.sequence),
    )
    is_new = not replaced and any(one.report == report for one in standing[-1:])
    was_typed = item.calibrated_division not in ("", *(one.division for one in measured))
    if is_of_a_neck and (is_new or not was_typed):
        before = measured[0].report.content.get("division_before", "")
        item.calibrated_division = standing[-1].division if standing else before
        item.save(update_fields=["calibrated_division"])
    if standard and measured:
        for certificate in standard.certificates.filter(voided=""):
            _give_division(certificate, standing)


def _give_division(certificate: Certificate, standing: Sequence[_Measured]) -> None:
    """It goes into the certificate of its day, and into later ones that only copy the marking."""
    source = Report.objects.filter(parts__certificate=certificate).only("content").first()
    has_a_fit = source and any(
        "neck_slope" in part["outcome"]["results"] for part in source.content["parts"]
    )
    takes_earlier = source is not None and not has_a_fit
    fitting = [
        one
        for one in standing
        if certificate.standard.certificate_on(one.day) == certificate
        or (takes_earlier and one.day <= certificate.date)
    ]
    latest = fitting[-1] if fitting and fitting[-1].report != source else None
    certificate.later_values = {"division": latest.division} if latest else {}
    certificate.later_report = latest.report.number if latest else ""
    certificate.save(update_fields=["later_values", "later_report"])
