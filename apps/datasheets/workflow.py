"""A sheet's changes of state. Pages and the API both call these."""

from collections.abc import Callable, Mapping

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Laboratory, Person
from apps.records.access import SUPERVISORS, has_role, refuse_if
from apps.records.extensions import ExtensionPoint

from .drafts import is_open_draft, locked, works_at_the_bench
from .evaluation import Evaluation, evaluate
from .first_warnings import is_of_the_first_release
from .models import DataSheet, State

MAX_COMMENT_LENGTH = 2000
RETURNED = "Returned"

# Each runs inside the submission's transaction, once the sheet holds its outcome.
after_submit = ExtensionPoint[Callable[[DataSheet], None]]()


def is_as_seen(sheet: DataSheet, version: int) -> str | None:
    if sheet.version == version:
        return None
    return f"{sheet} changed after you opened this page. Look at it again."


def is_supervisor(person: Person) -> str | None:
    return None if has_role(person, SUPERVISORS) else "Only a supervisor can do this."


def awaits_approval(sheet: DataSheet) -> str | None:
    if sheet.state == State.SUBMITTED:
        return None
    return f"{sheet} is not waiting for approval. Its state is: {sheet.state}."


def is_comment(comment: str, missing: str) -> str | None:
    if len(comment) > MAX_COMMENT_LENGTH or "\0" in comment:
        return f"A comment is plain text of at most {MAX_COMMENT_LENGTH:,} characters."
    return None if comment.strip() else missing


def submission_stoppers(evaluation: Evaluation) -> list[str]:
    errors = [found["message"] for found in evaluation.findings if found["severity"] == "error"]
    return [*(problem.message for problem in evaluation.problems), *errors]


def warnings_by_code(evaluation: Evaluation) -> dict[str, list[str]]:
    warnings: dict[str, list[str]] = {}
    for found in evaluation.findings:
        if found["severity"] == "warning":
            warnings.setdefault(found["code"], []).append(found["message"])
    return warnings


@transaction.atomic
def submit(
    sheet: DataSheet,
    person: Person,
    version: int,
    reasons: Mapping[str, str],
    *,
    explain_all: bool = False,
) -> DataSheet:
    """Lock the sheet for approval. `reasons` answers the warnings, by their code.

    Unless it has to `explain_all`, it may leave those to the approver that 1.0.0 did not have.
    """
    sheet = locked(sheet)
    refuse_if(works_at_the_bench(person), is_open_draft(sheet) or is_as_seen(sheet, version))
    evaluation = evaluate(sheet, Laboratory.current().today())
    refuse_if(*submission_stoppers(evaluation))
    known = {
        found["code"]
        for found in evaluation.findings
        if found["severity"] == "warning" and is_of_the_first_release(found)
    }
    warnings = {
        code: messages
        for code, messages in warnings_by_code(evaluation).items()
        if explain_all or code in known or reasons.get(code, "").strip()
    }
    refuse_if(
        *(
            is_comment(reasons.get(code, ""), f"Give a reason for this warning ({code}): {first}")
            for code, (first, *_) in warnings.items()
        )
    )
    sheet.document, sheet.outcome = evaluation.document, evaluation.outcome
    sheet.findings = [
        found | ({"reason": reasons[found["code"]].strip()} if found["code"] in warnings else {})
        for found in evaluation.findings
    ]
    sheet.submitted_by, sheet.submitted_at = person, timezone.now()
    said = "\n".join(f"{code}: {reasons[code].strip()}" for code in warnings)
    move(sheet, State.SUBMITTED, person, "Submitted", said)
    for step in after_submit:
        step(sheet)
    return sheet


@transaction.atomic
def return_sheet(sheet: DataSheet, person: Person, comment: str) -> DataSheet:
    sheet = locked(sheet)
    refuse_if(
        is_supervisor(person),
        awaits_approval(sheet),
        is_comment(comment, "Say what the technician should look at."),
    )
    return _reopen(sheet, person, RETURNED, comment.strip())


@transaction.atomic
def recall(sheet: DataSheet, person: Person) -> DataSheet:
    """Take back a sheet that no supervisor has decided on yet."""
    sheet = locked(sheet)
    is_theirs = sheet.was_edited_by(person)
    refuse_if(
        works_at_the_bench(person),
        awaits_approval(sheet),
        None if is_theirs else "Only someone who worked on a sheet can recall it.",
    )
    return _reopen(sheet, person, "Recalled", "")


def _reopen(sheet: DataSheet, person: Person, event: str, comment: str) -> DataSheet:
    sheet.document = sheet.outcome = sheet.findings = None
    sheet.submitted_by = sheet.submitted_at = None
    return move(sheet, State.DRAFT, person, event, comment)


@transaction.atomic
def discard(sheet: DataSheet, person: Person, reason: str) -> DataSheet:
    """Take a draft out of the queues. It stays on record, with its readings."""
    sheet = locked(sheet)
    refuse_if(
        works_at_the_bench(person),
        is_open_draft(sheet),
        is_comment(reason, "Say why this sheet is discarded."),
    )
    return move(sheet, State.DISCARDED, person, "Discarded", reason.strip())


def move(
    sheet: DataSheet, state: State, person: Person, event: str, comment: str = ""
) -> DataSheet:
    """For the function of a change of state, once its guards have passed."""
    sheet.state, sheet.version, sheet.saved_by_tab = state, sheet.version + 1, ""
    sheet.save()
    sheet.notes.create(person=person, event=event, comment=comment)
    return sheet
