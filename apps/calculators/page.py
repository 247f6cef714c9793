"""A page that calculates one procedure from a few entries, and stores nothing.

The entries are in the page's address, so a calculation can be bookmarked or sent to someone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from django.http import HttpResponse
from django.shortcuts import render

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.values.numerals import DecimalMark
from apps.datasheets.binding import BoundSheet
from apps.datasheets.evaluation import Evaluation
from apps.datasheets.layout import Block, Cell, SheetForm
from apps.datasheets.to_sheet import to_sheet
from apps.records.access import Request

MAX_ENTRY_LENGTH = 200


@dataclass(frozen=True)
class Calculator:
    """`blocks` do not grow: use `Fields`, with keys such as "runs.0.volume", or `row_names`."""

    title: str
    procedure_name: str
    blocks: Sequence[Block]
    intro: str = ""
    example: Mapping[str, str] = field(default_factory=dict)  # entries that a link fills in

    @property
    def form(self) -> SheetForm:
        return SheetForm(self.procedure_name, (), self.blocks)

    def page(self, request: Request) -> HttpResponse:
        cells = BoundSheet(self.form, {}).cells
        typed = {
            path: request.GET[path].replace("\0", "").strip()[:MAX_ENTRY_LENGTH]
            for path in cells
            if path in request.GET
        }
        if not typed and "example" in request.GET:
            typed = dict(self.example)
        defaults = {path: c.member.default for path, c in cells.items() if type(c.member) is Cell}
        bound = BoundSheet(self.form, defaults | typed)
        evaluation = _evaluate(bound, request.laboratory.decimal_mark) if typed else None
        context = {
            "calculator": self,
            "bound": bound,
            "editable": True,
            "evaluation": evaluation,
            "outcome": evaluation and evaluation.outcome,
            "marks": evaluation.marks() if evaluation else {},
            "computed": evaluation.computed() if evaluation else {},
        }
        return render(request, "calculators/page.html", context)


def _evaluate(bound: BoundSheet, decimal_mark: DecimalMark) -> Evaluation:
    conversion = to_sheet(bound, decimal_mark)
    outcome, problems = None, conversion.problems
    try:
        outcome = None if problems else calculate(conversion.sheet)
    except SheetError as error:
        problems = list(error.problems)
    findings = outcome["findings"] if outcome else []
    return Evaluation(bound, conversion.sheet, outcome, problems, findings, conversion.readings, [])
