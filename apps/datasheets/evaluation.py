"""All that follows from a sheet's entries: its document, outcome, errors and findings."""

import datetime
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, cast

from apps.calculations.engine import calculate
from apps.calculations.errors import Problem, SheetError
from apps.calculations.outcomes.outcome import Outcome, is_value, lookup
from apps.calculations.outcomes.tables import value_text
from apps.calculations.values.numerals import DecimalMark

from .binding import EXTRA, BoundSheet
from .models import DataSheet, StandardUse
from .picks import Filled
from .picks import uses_of as uses_of
from .record_checks import Checked, Finding, record_checks
from .to_sheet import to_sheet

_SEVERITIES = ["error", "warning", "note"]


@dataclass
class Evaluation:
    bound: BoundSheet
    document: dict[str, Any]
    outcome: Outcome | None
    problems: list[Problem]
    findings: list[Finding]
    readings: dict[str, str]
    uses: list[StandardUse]

    @property
    def is_provisional(self) -> bool:
        """The outcome is of the complete runs, while a later one is still being entered."""
        return bool(self.outcome and self.problems)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if not problem.blank]

    @property
    def blanks(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.blank]

    @property
    def needs_recopy(self) -> bool:
        return any(found["code"] == "certificate-changed" for found in self.findings)

    @property
    def differs_from_item(self) -> bool:
        return any(found["code"] == "differs-from-item" for found in self.findings)

    def cell_for(self, field: str) -> str | None:
        """The path of the cell in which a problem or a finding shows, if there is one."""
        candidates = (field, EXTRA + field, field.rpartition(".")[0], f"{field}.0")
        return next((path for path in candidates if path in self.bound.cells), None)

    def marks(self) -> dict[str, tuple[str, str]]:
        """By cell: a tone and the words that stand at it."""
        marks = {path: ("note", f"Read as {text}") for path, text in self.readings.items()}
        for found in reversed(self.findings):
            if (path := self.cell_for(found["field"])) and found[
                "code"
            ] != "standard-not-on-record":
                marks[path] = (found["severity"], found["message"].split(": ", 1)[-1])
        for problem in self.errors:
            if path := self.cell_for(problem.field):
                marks[path] = ("error", problem.cause)
        return marks

    def computed(self) -> dict[str, str]:
        texts = {}
        for cell in self.bound.of_kind("computed"):
            with suppress(LookupError):
                node = lookup(self.outcome, cell.path.removeprefix("="))
                texts[cell.path] = value_text(node) if is_value(node) else str(node or "")
        return texts


def evaluate(sheet: DataSheet, today: datetime.date) -> Evaluation:
    """A draft is calculated now. A submitted sheet shows what was submitted."""
    return evaluate_filled(Filled(sheet, sheet.bound(), uses_of(sheet)), today)


def evaluate_filled(filled: Filled, today: datetime.date) -> Evaluation:
    sheet, bound, uses = filled
    conversion = to_sheet(bound, cast(DecimalMark, sheet.decimal_mark))
    if sheet.outcome is not None:
        readings = conversion.readings
        return Evaluation(bound, sheet.document, sheet.outcome, [], sheet.findings, readings, uses)
    outcome, problems = _calculated(conversion.sheet, bound)
    if conversion.problems:
        outcome, problems = None, conversion.problems + problems
    checked = Checked(sheet, bound, conversion.sheet, outcome, uses, today)
    findings = [*(outcome["findings"] if outcome else []), *record_findings(checked)]
    findings.sort(key=lambda found: _SEVERITIES.index(found["severity"]))
    return Evaluation(
        bound, conversion.sheet, outcome, problems, findings, conversion.readings, uses
    )


def record_findings(checked: Checked) -> list[Finding]:
    return [found for check in record_checks for found in check(checked)]


def _calculated(
    document: dict[str, Any], bound: BoundSheet
) -> tuple[Outcome | None, list[Problem]]:
    try:
        return calculate(document), []
    except SheetError as error:
        problems = list(error.problems)
    if all(problem.blank for problem in problems):
        with suppress(SheetError):
            return calculate(_complete_rows(document, problems, bound)), problems
    return None, problems


def _complete_rows(
    document: dict[str, Any], blanks: list[Problem], bound: BoundSheet
) -> dict[str, Any]:
    """The document with each list of readings cut off before its first unfinished row."""
    complete = dict(document)
    for problem in blanks:
        key, _, rest = problem.field.partition(".")
        row = rest.partition(".")[0]
        if key in bound.lists and bound.lists[key].holds_readings and row.isdecimal():
            complete[key] = complete[key][: int(row)]
    return complete
