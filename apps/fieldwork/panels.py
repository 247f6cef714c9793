"""What fieldwork shows on the pages of sheets, items and jobs, and on the home page."""

from typing import Any

from django.template.loader import render_to_string

from apps.calculations.procedures.field import inspection
from apps.datasheets.layout import sheet_forms
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.records.access import BENCH, SUPERVISORS, Request, has_role

from . import inspections, tolerances
from .inspections import Inspection
from .models import METER_KINDS, Tolerance


def _render(name: str, request: Request, **context: Any) -> str:
    return render_to_string(f"fieldwork/{name}.html", context, request)


def _is_inspected(item: Item) -> bool:
    return item.kind in sheet_forms()[inspection.NAME].item_kinds


def _notices(request: Request, item: Item, sheet: DataSheet | None = None) -> str:
    found = inspections.inspections_of(item.pk) if _is_inspected(item) else []
    held = [one for one in found if one.holds]
    if sheet is None:
        held = [one for one in held if one is found[0] or one.awaits_decision]
    else:
        may_be_held = sheet.procedure not in inspections.NEVER_HELD
        held = [one for one in held if may_be_held and one.bears_on(sheet)]
    is_epoxy = inspections.is_epoxy_coated(item, found)
    warning = inspection.SOLVENT_WARNING if is_epoxy else ""
    return _render("notices", request, held=held, warning=warning) if held or warning else ""


def item_notices(request: Request, item: Item) -> str:
    return _notices(request, item)


def sheet_notices(request: Request, sheet: DataSheet) -> str:
    return _notices(request, sheet.item, sheet) if sheet.outcome is None else ""


def decision_on_inspection(request: Request, sheet: DataSheet) -> str:
    if sheet.procedure != inspection.NAME:
        return ""
    inspected = Inspection(sheet)
    decisions = list(sheet.inspection_decisions.select_related("person"))
    if not (inspected.failed or decisions):
        return ""
    return _render("decision", request, inspection=inspected, decisions=decisions)


def photographs(request: Request, sheet: DataSheet) -> str:
    if sheet.procedure not in (*inspections.NEVER_HELD[:3], *tolerances.METER_TESTS):
        return ""
    context = {"item": sheet.item, "job": sheet.job, "sheet": sheet}
    return render_to_string("instruments/photographs_panel.html", context, request)


def tolerance_choice(request: Request, sheet: DataSheet) -> str:
    may_choose = sheet.is_draft and has_role(request.user, BENCH)
    if not (may_choose and tolerances.takes_a_record(sheet)):
        return ""
    rules = tolerances.rules_for(sheet)
    if not rules and sheet.procedure not in tolerances.METER_TESTS:
        return ""  # a gas meter then goes by its own tolerance
    copied = tolerances.copied_rule(sheet.entries, rules)
    options = [(f"{t.pk}:{applied}", t, applied, t.rules[applied]) for t, applied in rules]
    chosen = next((option for option in options if option[1:3] == copied), None)
    return _render("tolerance_choice", request, sheet=sheet, options=options, chosen=chosen)


def vessel_tolerances(request: Request, item: Item) -> str:
    offered = tolerances.tolerances_of_vessel(item)
    return _render("vessel_tolerances", request, item=item, offered=offered) if offered else ""


def receiving(request: Request, job: Job) -> str:
    """Public since 1.0.0. The job's page shows each inspection beside its item instead."""
    measures = [item for item in job.items.order_by("id") if _is_inspected(item)]
    if not measures:
        return ""
    found = inspections.inspections_in_job(job.pk)
    rows = [(item, [one for one in found if one.sheet.item_id == item.pk]) for item in measures]
    return _render("receiving", request, job=job, rows=rows, procedure=inspection.NAME)


def summary_button(request: Request, job: Job) -> str:
    has_meters = job.items.filter(kind__in=METER_KINDS).exists()
    return _render("summary_button", request, job=job) if has_meters else ""


def supervisors_queue(request: Request, _: None) -> str:
    if not has_role(request.user, SUPERVISORS):
        return ""
    held = inspections.awaiting_decision()
    unconfirmed = Tolerance.objects.filter(is_default=True, confirmed_on=None)
    # A laboratory that tests no meters is not asked about their tolerances.
    asked = list(
        unconfirmed.filter(kind__in=Item.objects.filter(kind__in=METER_KINDS).values("kind"))
    )
    return _render("queue", request, held=held, unconfirmed=asked) if held or asked else ""
