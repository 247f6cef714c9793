import copy
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.calculations.values.numerals import UnreadableError
from apps.datasheets.binding import BoundSheet
from apps.datasheets.drafts import MAX_ENTRY_LENGTH
from apps.datasheets.picks import offer_standards
from apps.datasheets.views.editing import find_sheet
from apps.datasheets.views.submitting import posted_version
from apps.records.access import BENCH, STAFF, SUPERVISORS, Refused, Request, allow
from apps.records.going_back import go_back, next_page

from . import changes
from .choosing import revision_named, take_set_up
from .forms import ScopeForm
from .models import SetUp
from .values import differences, lines_of, with_one_meaning


def _find(setup_id: int) -> SetUp:
    people = ("revisions__made_by", "revisions__confirmed_by")
    return get_object_or_404(SetUp.objects.prefetch_related(*people), pk=setup_id)


@allow(STAFF)
def set_ups(request: Request) -> HttpResponse:
    listed = SetUp.objects.prefetch_related("revisions")
    ordered = sorted(listed, key=lambda one: (one.retired, bool(one.shipped_as), one.in_use.place))
    return render(request, "setups/set_ups.html", {"set_ups": ordered})


@allow(STAFF)
def set_up(request: Request, setup_id: int) -> HttpResponse:
    shown = _find(setup_id)
    asked = (one for one in shown.revisions.all() if str(one.number) == request.GET.get("revision"))
    revision, in_use = next(asked, shown.latest), shown.in_use
    changed = [one for _, one in differences(shown.form, in_use.entries, revision.entries)]
    for label, name in (("Name", "name"), ("For", "scope")):
        if getattr(in_use, name) != getattr(revision, name):
            changed.insert(0, (label, getattr(in_use, name), getattr(revision, name)))  # type: ignore[arg-type]
    context = {
        "set_up": shown,
        "revision": revision,
        "lines": lines_of(shown.form, revision.entries),
        "changed": changed,
        "awaits": revision == shown.latest and not revision.confirmed_at and not shown.retired,
        "back": next_page(request),
    }
    return render(request, "setups/set_up.html", context)


@allow(BENCH)
def edit(request: Request, setup_id: int) -> HttpResponse:
    edited = _find(setup_id)
    posted = request.POST if request.method == "POST" else None
    scope = ScopeForm(posted, instance=copy.copy(edited.latest), request=request)
    typed = edited.latest.entries if posted is None else _entries_in(posted.dict())
    bound = BoundSheet(edited.form, typed)
    values, marks = _values_in(bound, request)
    if posted and "rows" not in posted and scope.is_valid() and not marks:
        if posted_version(request) == edited.latest.number:
            changes.revise(edited, request.user, entries=values, **scope.cleaned_data)
            return redirect(edited)
        messages.error(request, "Somebody has changed this set-up meanwhile. Saving replaces that.")
    offer_standards(bound, [], request.laboratory.today())
    sections = [
        (
            top.block.title,
            [block for block in top.all_blocks() if block.grows],
            [cell for cell in top.all_cells() if cell.is_of_set_up],
        )
        for top in bound.blocks
    ]
    context = {"set_up": edited, "form": scope, "marks": marks, "computed": {}, "editable": True}
    return render(request, "setups/edit.html", context | {"sections": sections})


def _entries_in(posted: dict[str, Any]) -> dict[str, str]:
    """The form's own fields have names that no sheet has, and are left alone."""
    return {
        path: text.replace("\0", "").strip()[:MAX_ENTRY_LENGTH]
        for path, text in posted.items()
        if text.strip() and not path.startswith("_extra.")
    }


def _values_in(
    bound: BoundSheet, request: Request
) -> tuple[dict[str, str], dict[str, tuple[str, str]]]:
    values, marks = bound.row_counts(), {}
    for path, cell in bound.cells.items():
        if cell.is_of_set_up and cell.text:
            try:
                values[path] = with_one_meaning(cell, request.laboratory.decimal_mark)
            except UnreadableError as error:
                marks[path] = ("error", str(error))
    return values, marks


@allow(SUPERVISORS)
@require_POST
def decide(request: Request, setup_id: int) -> HttpResponse:
    shown, decision = _find(setup_id), request.POST.get("decision")
    try:
        if decision in ("retire", "restore"):
            changes.set_retired(shown, request.user, decision == "retire")
        elif decision in ("confirm", "decline"):
            confirm = decision == "confirm"
            revision = changes.decide(shown, posted_version(request), request.user, confirm=confirm)
            messages.success(request, f"{'Confirmed' if confirm else 'Declined'} {revision}.")
            return go_back(request, shown)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(shown)


@allow(BENCH)
@require_POST
def keep(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    try:
        revision = changes.keep_as_set_up(sheet, request.user, apart="apart" in request.POST)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return go_back(request, sheet)
    back = urlencode({"next": request.POST.get("next") or sheet.get_absolute_url()})
    return redirect(f"{revision.get_absolute_url()}&{back}")


@allow(BENCH)
@require_POST
def take(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    try:
        if revision := revision_named(request.POST.get("revision", "")):
            take_set_up(sheet, revision, request.user)
            messages.success(request, f"The sheet has taken {revision}.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(sheet)
