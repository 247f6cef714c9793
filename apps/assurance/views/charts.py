from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Max, Min
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render

from apps.datasheets.models import DataSheet
from apps.records.access import BENCH, STAFF, SUPERVISORS, Refused, Request, allow
from apps.records.editing import edit_page, record_from_query
from apps.records.lists import PAGE_SIZE, RecordList

from ..charts import charting, guarding
from ..charts.chart_review import ChartReview
from ..charts.scope import with_control
from ..forms.charts import (
    ActionForm,
    ChartForm,
    EarlierValuesForm,
    LimitsForm,
    PeriodsForm,
    ValueForm,
)
from ..models import ChartValue, ControlChart
from ..tables import ChartTable, chart_state

CHART_SEARCH = ["name", "check_standard__serial"]
CHARTS = RecordList(
    "Control charts",
    ChartTable,
    CHART_SEARCH,
    "No control charts yet. A supervisor adds one for a check standard, or for similar vessels.",
    add_route="chart-add",
    add_label="Add a chart",
    add_roles=SUPERVISORS,
)


def _find(chart_id: int) -> ControlChart:
    return get_object_or_404(with_control(ControlChart.objects.all()), pk=chart_id)


def _posted(request: Request) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@allow(STAFF)
def charts(request: Request) -> HttpResponse:
    listed = ControlChart.objects.annotate(latest=Max("values__date")).order_by("name")
    return CHARTS.page(request, with_control(listed))


@allow(STAFF)
def chart(request: Request, chart_id: int) -> HttpResponse:
    shown = _find(chart_id)
    review = ChartReview(shown, record_from_query(request, shown.limits.all(), "limits"))
    periods = review.usual_periods()
    if "one_from" in request.GET:
        form = PeriodsForm(request.GET)
        days = list(form.cleaned_data.values()) if form.is_valid() else []
        periods = ((days[0], days[1]), (days[2], days[3])) if days else None
    else:
        days = [day for period in periods or () for day in period]
        form = PeriodsForm(initial=dict(zip(PeriodsForm.base_fields, days, strict=False)))
    points = review.points()
    page = Paginator(points, PAGE_SIZE).get_page(request.GET.get("page"))
    guarded = shown.links.filter(measurement__in=[point.value.sheet_id for point in page])
    latest = next((point for point in points if not point.value.excluded), None)
    context = {
        "chart": shown,
        "state": chart_state(shown),
        "review": review,
        "page": page,
        "links": list(guarded),
        "patterns": latest.patterns if latest else [],
        "tests": [review.bias_test(), periods and review.spread_test(*periods)],
        "periods": form,
        "actions": shown.actions.select_related("person").prefetch_related("values"),
    }
    return render(request, "assurance/chart.html", context)


@allow(SUPERVISORS)
def edit_chart(request: Request, chart_id: int | None = None) -> HttpResponse:
    if chart_id is not None:
        edited = _find(chart_id)
        return edit_page(request, ChartForm, f"Edit {edited}", edited)
    intro = "It starts with the sheets that are on record. Earlier values and limits come next."
    return edit_page(request, ChartForm, "Add a control chart", intro=intro)


@allow(SUPERVISORS)
def edit_value(request: Request, chartvalue_id: int) -> HttpResponse:
    edited = get_object_or_404(ChartValue, pk=chartvalue_id)
    intro = "Limits that were fixed from it stay as they are."
    return edit_page(request, ValueForm, f"{edited.chart}: {edited}", edited, intro=intro)


def _act(
    request: Request,
    chart: ControlChart,
    form: forms.Form,
    act: Callable[[dict[str, Any]], str],
    **context: Any,
) -> HttpResponse:
    """Show the form, or act on its data and say what `act` returns."""
    if form.is_bound and form.is_valid():
        try:
            with transaction.atomic():
                messages.success(request, act(form.cleaned_data))
            return redirect(chart)
        except Refused as refusal:
            for reason in refusal.reasons:
                form.add_error(None, reason)
    context |= {"form": form, "cancel": chart.get_absolute_url()}
    return render(request, "records/edit.html", context)


@allow(SUPERVISORS)
def enter_values(request: Request, chart_id: int) -> HttpResponse:
    shown = _find(chart_id)

    def enter(data: dict[str, Any]) -> str:
        for date, text in data["lines"]:
            charting.enter_value(shown, date, text, runs=data.get("runs"), note=data["note"])
        return f"Values added: {len(data['lines'])}."

    form = EarlierValuesForm(_posted(request), chart=shown, laboratory=request.laboratory)
    return _act(request, shown, form, enter, title=f"{shown}: enter earlier values")


@allow(SUPERVISORS)
def fix_limits(request: Request, chart_id: int) -> HttpResponse:
    shown = _find(chart_id)

    def fix(data: dict[str, Any]) -> str:
        limits = charting.fix_limits(shown, request.user, **data)
        return f"The limits are fixed from {len(limits.baseline)} values."

    span = shown.values.counted().aggregate(first=Min("date"), last=Max("date"))
    return _act(
        request,
        shown,
        LimitsForm(_posted(request), initial=span),
        fix,
        title=f"{shown}: {'renew' if shown.current_limits else 'fix'} the limits",
        intro="The baseline is the period's values that are not excluded: at least 12. "
        "Earlier limits, and the verdicts under them, are kept.",
        button="Fix the limits",
    )


@allow(SUPERVISORS)
def record_action(request: Request, chart_id: int) -> HttpResponse:
    shown = _find(chart_id)
    failed = list(shown.values.unanswered())
    if not failed and request.method != "POST":
        messages.info(request, "This chart is in control, and needs no action.")
        return redirect(shown)

    def record(data: dict[str, Any]) -> str:
        seen = [int(number) for number in data.pop("seen").split()]
        charting.record_action(shown, request.user, seen, **data)
        return "The cause and the action are recorded."

    review = ChartReview(shown)
    values = "; ".join(f"{review.text(v.value)} {shown.unit} on {v.date}" for v in failed)
    return _act(
        request,
        shown,
        ActionForm(_posted(request), initial={"seen": " ".join(str(v.pk) for v in failed)}),
        record,
        title=f"{shown}: record the cause and the action",
        intro=f"Beyond an action limit: {values or 'nothing'}.",
        button="Record",
    )


@allow(BENCH)
def measure(request: Request, chart_id: int) -> HttpResponse:
    """Start a check measurement, or link one that exists, for the sheet in `?guarded=`."""
    shown, sheets = _find(chart_id), DataSheet.objects.all()
    guarded = record_from_query(request, sheets, "guarded")
    existing = record_from_query(request, sheets, "measurement")
    if request.method == "POST":
        try:
            if not (existing and guarded):
                return redirect(guarding.start_check(shown, request.user, guarded))
            guarding.link_check(shown, existing, guarded, request.user)
        except Refused as refusal:
            messages.error(request, str(refusal))
    return redirect(guarded or shown)
