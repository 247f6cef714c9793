from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.records.access import STAFF, SUPERVISORS, Refused, Request, allow
from apps.records.lists import PAGE_SIZE

from ..doubts import decide, to_carry_out, to_judge
from ..models import Doubt
from ..models.doubts import DoubtQuerySet


def _first(doubts: DoubtQuerySet) -> list[Doubt]:
    """Changed verdicts come first."""
    light = doubts.select_related("report").defer("report__pdf", "report__xml", "report__content")
    return list(light.alias(is_minor=Q(flips=[])).order_by("is_minor", "id")[:PAGE_SIZE])


def _page(request: Request) -> HttpResponse:
    context = {
        "doubts": _first(to_judge()),
        "count": to_judge().count(),
        "to_carry_out": _first(to_carry_out()),
        "decisions": Doubt.Decision.choices,
        "ticked": _ticked(request),
    }
    return render(request, "assurance/doubts.html", context)


def _ticked(request: Request) -> list[int]:
    return [
        int(text) for text in request.POST.getlist("doubt") if text.isdecimal() and len(text) < 19
    ]


@allow(STAFF)
def doubts(request: Request) -> HttpResponse:
    return _page(request)


@allow(SUPERVISORS)
def record_decision(request: Request) -> HttpResponse:
    if request.method == "POST":
        decision, reason = (request.POST.get(name, "") for name in ("decision", "reason"))
        try:
            count = decide(_ticked(request), request.user, decision, reason)
        except Refused as refusal:
            messages.error(request, str(refusal))
            return _page(request)
        messages.success(request, f"Decisions recorded: {count}.")
    return redirect("doubts")
