"""Why a report cannot be issued or corrected. Each guard returns its reason, or None."""

from collections.abc import Callable, Iterator, Sequence

from apps.accounts.models import Laboratory, Person
from apps.calculations.engine import calculate
from apps.calculations.outcomes.differences import outcome_differences
from apps.datasheets.evaluation import record_findings, uses_of
from apps.datasheets.models import DataSheet, State
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.datasheets.workflow import awaits_approval, is_supervisor
from apps.records.access import Role
from apps.records.dates import implausible
from apps.records.extensions import ExtensionPoint

from .models import Amendment, Report, ReportState

approval_guards = ExtensionPoint[Callable[[DataSheet, Person], str | None]]()


def reasons_against(sheet: DataSheet, approver: Person) -> list[str]:
    if reason := is_supervisor(approver) or awaits_approval(sheet):
        return [reason]
    return [reason for guard in approval_guards if (reason := guard(sheet, approver))]


def report_of(sheet: DataSheet) -> Report | None:
    """The latest one that holds the sheet."""
    is_issued = sheet.state == State.APPROVED
    return Report.objects.light().filter(parts__sheet=sheet).first() if is_issued else None


def is_not_issued(sheet: DataSheet) -> str | None:
    report = report_of(sheet)
    return f"{sheet} is approved already: report {report.number} is issued." if report else None


def date_is_plausible(checked: Checked) -> Iterator[Finding]:
    if checked.sheet.test_date and (cause := implausible(checked.sheet.test_date)):
        message = f"Date: {cause} No report can be issued with this date."
        yield finding("implausible-date", "warning", "_date", message)


@approval_guards.add(5)
def date_can_be_signed(sheet: DataSheet, approver: Person) -> str | None:
    cause = implausible(sheet.test_date) if sheet.test_date else None
    return cause and f"Return {sheet}: its date is wrong. {cause}"


@approval_guards.add(10)
def approved_by_another(sheet: DataSheet, approver: Person) -> str | None:
    """ISO/IEC 17025 laboratories expect a second person to check the work."""
    if sheet.was_edited_by(approver) and not Laboratory.current().allow_self_approval:
        return f"You entered or submitted {sheet}, {_another_has_to(approver)}"
    return None


def _another_has_to(approver: Person) -> str:
    others = Person.objects.filter(is_active=True, roles__contains=[Role.SUPERVISOR])
    advice = " There is none: add one, or allow self-approval in the laboratory's settings."
    is_alone = not others.exclude(pk=approver.pk).exists()
    return "so another supervisor has to approve it." + (advice if is_alone else "")


@approval_guards.add(20)
def records_still_agree(sheet: DataSheet, approver: Person) -> str | None:
    """A certificate may have been corrected or voided while the sheet waited."""
    new = _new_objections(sheet)
    return f"Return {sheet}: the records changed after submission. {' '.join(new)}" if new else None


@approval_guards.add(25)
def calculation_still_agrees(sheet: DataSheet, approver: Person) -> str | None:
    """A sheet may have waited through an upgrade that corrects its result."""
    if sheet.outcome["procedure"]["version"] == sheet.form.procedure.version:
        return None
    present = calculate(sheet.document)
    if not any(outcome_differences(sheet.outcome, present)):
        return None
    titles = " ".join(present["corrections"].values())
    return f"Return {sheet}: its calculation was corrected after submission. {titles}"


def _new_objections(sheet: DataSheet) -> list[str]:
    today = Laboratory.current().today()
    checked = Checked(sheet, sheet.bound(), sheet.document, sheet.outcome, uses_of(sheet), today)
    known = {found["message"] for found in sheet.findings}
    return [
        found["message"]
        for found in record_findings(checked)
        if found["severity"] == "error"
        or (
            found["code"] == "differs-from-item"
            and found["message"] not in known
            # Approving a neck scale sets this one, and makes no earlier test wrong.
            and not found["field"].endswith("calibrated_division")
        )
    ]


def belong_together(sheets: Sequence[DataSheet]) -> str | None:
    if len({(sheet.item_id, sheet.job_id) for sheet in sheets}) == 1:
        return None
    return "One report covers sheets of one item in one job."


def is_standing(report: Report) -> str | None:
    state = report.state
    if state == ReportState.SUPERSEDED:
        return f"{report} is superseded. Correct the report that replaces it."
    return None if state == ReportState.VALID else f"{report} is {state}."


def is_open(amendment: Amendment) -> str | None:
    return None if amendment.is_open else f"This amendment has been {amendment.progress}."


def is_submitted(amendment: Amendment) -> str | None:
    corrected = amendment.new_sheets()
    if drafts := [str(sheet) for sheet in corrected if sheet.is_draft]:
        return f"Still to be submitted: {', '.join(drafts)}."
    return None if corrected or amendment.submitted_by else "This amendment is not submitted yet."


def reasons_against_amendment(amendment: Amendment, approver: Person) -> list[str]:
    """A sheet that stays as it is was checked when it was approved."""
    if reason := is_supervisor(approver) or is_open(amendment) or is_submitted(amendment):
        return [reason]
    if amendment.submitted_by == approver and not Laboratory.current().allow_self_approval:
        return [f"You submitted this amendment, {_another_has_to(approver)}"]
    if reason := belong_together(amendment.sheets()):
        return [reason]
    return [
        reason for sheet in amendment.new_sheets() for reason in reasons_against(sheet, approver)
    ]


def doubts_about_kept_sheets(amendment: Amendment) -> list[str]:
    """What the records now say against the sheets that stay. It warns, and stops nothing."""
    kept = [sheet for sheet in amendment.sheets() if sheet.state == State.APPROVED]
    return [f"{sheet}: {message}" for sheet in kept for message in _new_objections(sheet)]
