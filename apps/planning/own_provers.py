"""What the approver needs to know about a sheet of one of the laboratory's own provers."""

from collections.abc import Iterator

from apps.datasheets.record_checks import Checked, Finding, finding
from apps.standards.models import Standard


def division_needs_a_volume(checked: Checked) -> Iterator[Finding]:
    """A division alone makes no certificate: it adds to that of a volume in the same report."""
    if checked.outcome and checked.outcome["certificate"].keys() == {"division"}:
        for standard in Standard.objects.filter(item=checked.sheet.item):
            message = (
                f"This division goes into the certificate of {standard.code} only if the sheet "
                "is approved in one report with a calibration of the volume."
            )
            yield finding("division-needs-volume", "note", "", message)
