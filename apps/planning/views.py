from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.calculations.errors import SheetError
from apps.calculations.values.rounding import shown
from apps.datasheets.evaluation import evaluate
from apps.datasheets.layout import sheet_forms
from apps.datasheets.views.editing import find_sheet
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, Refused, Request, allow, has_role, refuse_if
from apps.records.editing import record_from_query
from apps.records.going_back import go_back

from .fills import MAX_FILLS, SearchTooLong
from .forms import BriefForm, SealForm, StartForm
from .plans import PROCEDURE, Brief, Candidate, propose, sort_standards
from .retesting import reason_against_retest, start_retest
from .starting import start_from_plan

_ITEMS_OFFERED = 12


@allow(STAFF)
def plan(request: Request) -> HttpResponse:
    fillable = Item.objects.filter(kind__in=sheet_forms()[PROCEDURE].item_kinds)
    item = record_from_query(request, fillable, "item")
    form = BriefForm(request.GET.dict(), item, request.laboratory.decimal_mark)
    candidates, others = sort_standards(request.laboratory.today(), item)
    context: dict[str, Any] = {
        "form": form,
        "item": item,
        "candidates": candidates,
        "others": others,
        "may_start": item and has_role(request.user, BENCH),
    }
    if item:
        context["jobs"] = item.jobs.filter(shipped=None)
    else:
        waiting = fillable.filter(jobs__isnull=False, jobs__shipped=None).distinct()
        context["items"] = waiting.select_related("customer")[:_ITEMS_OFFERED]
    if form.is_valid():
        context |= _proposal(form.brief(), candidates)
    return render(request, "planning/transfer.html", context)


def _proposal(brief: Brief, candidates: list[Candidate]) -> dict[str, Any]:
    miss = shown(brief.allowed_miss, (brief.reach or brief.division or brief.nominal).unit, 4)
    try:
        plans = propose(brief, candidates)
    except SearchTooLong:
        return {"no_plan": "The search took too long. Let the total miss by a little more."}
    except SheetError as error:
        return {"no_plan": f"These values give no result. {error}"}
    if not plans:
        cause = (
            f"No {MAX_FILLS} fills or fewer from the standards below come within {miss} of "
            f"{brief.nominal.text}. If the neck scale allows it, let the total miss by more."
        )
        return {"no_plan": cause}
    return {"plans": plans, "brief": brief, "miss": miss}


@allow(BENCH)
@require_POST
def start(request: Request, item_id: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=item_id)
    form = StartForm(request.POST, sort_standards(request.laboratory.today(), item)[0])
    jobs = item.jobs.filter(shipped=None)
    job = next((job for job in jobs if str(job.pk) == request.POST.get("job")), None)
    try:
        if not form.is_valid():
            causes = " ".join(str(cause) for errors in form.errors.values() for cause in errors)
            raise Refused(f"This plan cannot be started. {causes}")
        fills, runs = form.cleaned_data["fills"], form.cleaned_data["runs"]
        return redirect(start_from_plan(fills, runs, item, job, request.user))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(f"{reverse('transfer-plan')}?item={item.pk}")


@allow(BENCH)
def retest(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    form = SealForm(request.POST or None, initial={"found": sheet.entries.get("_seal_found", "")})
    form.fields["found"].disabled = not sheet.is_draft
    evaluation = evaluate(sheet, request.laboratory.today())
    try:
        unfinished = "Finish this sheet first: it says where to set the scale."
        refuse_if(reason_against_retest(sheet) or (unfinished if evaluation.problems else None))
        if form.is_valid():
            seals = form.cleaned_data
            as_left = start_retest(sheet, seals["found"], seals["left"], request.user)
            messages.success(request, f"{sheet} is the test as found. Submit both sheets.")
            return go_back(request, as_left)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(sheet)
    shown_codes = ("scale-setting", "runs-disagree")
    findings = [found for found in evaluation.findings if found["code"] in shown_codes]
    context = {"sheet": sheet, "form": form, "outcome": evaluation.outcome, "findings": findings}
    return render(request, "planning/retest.html", context)
