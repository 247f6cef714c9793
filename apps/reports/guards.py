"""Why a sheet cannot be approved. Each guard returns its reason, or None."""

from collections.abc import Callable, Sequence

from apps.accounts.models import Laboratory, Person
from apps.datasheets.evaluation import record_findings, uses_of
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import Checked
from apps.datasheets.workflow import awaits_approval, is_supervisor
from apps.records.extensions import ExtensionPoint

approval_guards = ExtensionPoint[Callable[[DataSheet, Person], str | None]]()


def reasons_against(sheet: DataSheet, approver: Person) -> list[str]:
    if reason := is_supervisor(approver) or awaits_approval(sheet):
        return [reason]
    return [reason for guard in approval_guards if (reason := guard(sheet, approver))]


@approval_guards.add(10)
def approved_by_another(sheet: DataSheet, approver: Person) -> str | None:
    """ISO/IEC 17025 laboratories expect a second person to check the work."""
    if sheet.was_edited_by(approver) and not Laboratory.current().allow_self_approval:
        return f"You entered or submitted {sheet}, so another supervisor has to approve it."
    return None


@approval_guards.add(20)
def records_still_agree(sheet: DataSheet, approver: Person) -> str | None:
    """A certificate may have been corrected or voided while the sheet waited."""
    today = Laboratory.current().today()
    checked = Checked(sheet, sheet.bound(), sheet.document, sheet.outcome, uses_of(sheet), today)
    known = {found["message"] for found in sheet.findings}
    new = [
        found["message"]
        for found in record_findings(checked)
        if found["severity"] == "error"
        or (found["code"] == "differs-from-item" and found["message"] not in known)
    ]
    return f"Return {sheet}: the records changed after submission. {' '.join(new)}" if new else None


def belong_together(sheets: Sequence[DataSheet]) -> str | None:
    if len({(sheet.item_id, sheet.job_id) for sheet in sheets}) == 1:
        return None
    return "One report covers sheets of one item in one job."
