"""The one calculation behind the form, the API, the command line and the replay of a report."""

from collections.abc import Collection
from typing import Any

from .errors import Problem, SheetError
from .outcomes.outcome import Outcome
from .outcomes.worksheet import Floor, Worksheet
from .procedure import Procedure, all_procedures
from .sheets.sheet import SHEET_FORMAT
from .sheets.slip_checks import check_for_slips
from .sheets.validation import validate
from .uncertainty.budget import Budget


def calculate(
    document: Any,
    budget: Budget | None = None,
    *,
    floor: Floor | None = None,
    corrections: Collection[str] | None = None,
) -> Outcome:
    """The outcome of a sheet, or `SheetError` with everything that is wrong with it.

    With `corrections`, only those that it names apply: the result is an earlier release's.
    """
    procedure = procedure_of(document)
    sheet = validate(procedure.sheet, document)
    work = Worksheet(sheet, budget or Budget(), floor, corrections)
    if sheet.method_name:
        work.state(f"The laboratory's method is {sheet.method_name}, after {procedure.source}.")
    try:
        procedure.calculate(sheet, work)
        check_for_slips(sheet, work)
        outcome = work.outcome(procedure.terms)
    except ArithmeticError as error:
        work.stop_on_problems()
        cause = "These readings give no finite result. Look for a zero or a wrong unit."
        raise SheetError(Problem("", cause)) from error
    return outcome | {
        "procedure": {
            "name": procedure.name,
            "title": procedure.title,
            "source": procedure.source,
            "report_title": procedure.report_title,
            "reports_runs": procedure.reports_runs,
            "version": procedure.version,
            "method_name": sheet.method_name or "",
        }
    }


def procedure_of(document: Any) -> Procedure:
    if not isinstance(document, dict):
        raise SheetError(Problem("", "A sheet is one JSON object, in braces."))
    stated_format = document.get("format")
    if isinstance(stated_format, int) and stated_format > SHEET_FORMAT:
        cause = f"This VolCal reads sheets of format {SHEET_FORMAT}. Upgrade it to open this one."
        raise SheetError(Problem("format", cause))
    name, known = document.get("procedure"), all_procedures()
    if not isinstance(name, str) or name not in known:
        raise SheetError(Problem("procedure", f"Name one of: {', '.join(sorted(known))}."))
    return known[name]
