from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from apps.datasheets.models import DataSheet
from apps.records.access import SUPERVISORS, Refused, Request, allow

from .. import inspections


@allow(SUPERVISORS)
@require_POST
def decide(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(DataSheet, pk=datasheet_id)
    decision, reason, seen = (request.POST.get(key, "") for key in ("decision", "reason", "seen"))
    try:
        inspections.decide(sheet.pk, request.user, decision, reason, seen)
        messages.success(request, "Your decision is recorded.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(sheet)
