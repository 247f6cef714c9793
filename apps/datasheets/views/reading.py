"""A sheet's worked calculation and its paper copies."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from apps.calculations.uncertainty.monte_carlo import (
    SEED,
    TRIALS,
    comparison_table,
    confirm_intervals,
)
from apps.records.access import STAFF, Request, allow
from apps.records.files import file_response
from apps.records.pdf import render_pdf

from ..binding import ROWS, BoundSheet
from ..evaluation import evaluate
from ..layout import Grid, UnitChoice, sheet_forms
from ..presenting import operators, sheet_context
from .editing import find_sheet

BLANK_GRID_ROWS = 5


@allow(STAFF)
def worked_calculation(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    evaluation = evaluate(sheet, request.laboratory.today())
    outcome = None if evaluation.problems else evaluation.outcome
    context: dict[str, Any] = {"sheet": sheet, "outcome": outcome, "problems": evaluation.problems}
    if outcome and "monte-carlo" in request.GET:
        checks = confirm_intervals(evaluation.document)
        context |= {"monte_carlo": comparison_table(checks), "trials": f"{TRIALS:,}", "seed": SEED}
    return render(request, "datasheets/worked.html", context)


@allow(STAFF)
def print_sheet(request: Request, datasheet_id: int) -> HttpResponse:
    sheet, today = find_sheet(datasheet_id), request.laboratory.today()
    context = sheet_context(sheet, evaluate(sheet, today), today) | {"operators": operators(sheet)}
    return _printed(request, str(sheet), context | {"form": sheet.form, "marks": {}})


@allow(STAFF)
def print_blank(request: Request, procedure: str) -> HttpResponse:
    form = sheet_forms().get(procedure)
    if form is None:
        raise Http404
    runs = BoundSheet(form, {}).lists.get("runs")
    twice = {f"{ROWS}runs": str(max(len(runs.rows), 2))} if runs else {}
    lists = BoundSheet(form, twice).lists.values()
    spare = {
        ROWS + part.path: str(max(len(part.rows), BLANK_GRID_ROWS))
        for part in lists
        if isinstance(part.block, Grid) and not part.block.transposed
    }
    bound = BoundSheet(form, twice | spare)
    for cell in bound.cells.values():  # on paper, the technician writes the units in
        if cell.kind == "unit":
            cell.text = ""
        elif isinstance(getattr(cell.member, "unit", ""), UnitChoice):
            cell.unit = ""
    context = {"form": form, "bound": bound, "marks": {}, "computed": {}, "blank": True}
    return _printed(request, procedure, context)


def _printed(request: Request, name: str, context: dict[str, Any]) -> HttpResponse:
    context |= {"laboratory": request.laboratory, "printing": True}
    pdf = render_pdf("datasheets/print.html", context, "printed-sheet.css")
    return file_response(f"{name}.pdf", "application/pdf", pdf, download=False)
