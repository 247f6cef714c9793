from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field, ValidationError

from apps.datasheets.models import DataSheet
from apps.records.access import BENCH, STAFF, Refused, Request, allow
from apps.records.editing import RecordForm, edit_page
from apps.standards.models import Standard

from .captures import Sent, keep
from .models import Port

MAX_AT_ONCE = 200


class PortForm(RecordForm):
    class Meta:
        model = Port
        fields = ["protocol", "baud_rate", "data_bits", "parity", "stop_bits", "has_handshake"]


class _Captures(BaseModel):
    captures: list[Sent] = Field(max_length=MAX_AT_ONCE)


@allow(STAFF)
def edit_port(request: Request, standard_id: int) -> HttpResponse:
    balance = get_object_or_404(Standard, pk=standard_id)
    if balance.kind != "balance":
        messages.error(request, f"{balance} is not a balance.")
        return redirect(balance)
    intro = "They have to be the same as in the balance's own menu."
    title, back = f"Port settings of {balance.code}", balance.get_absolute_url()
    return edit_page(request, PortForm, title, Port.of(balance), back=back, intro=intro)


@allow(BENCH)
@require_POST
def add_captures(request: Request, datasheet_id: int) -> HttpResponse:
    try:
        sent = _Captures.model_validate_json(request.body).captures
        return JsonResponse({"refused": keep(datasheet_id, sent, request.user)})
    except DataSheet.DoesNotExist:  # said so that a browser stops sending them
        return JsonResponse({"refused": ["There is no such sheet."]}, status=404)
    except ValidationError:
        return JsonResponse({"refused": ["These are not a balance's readings."]}, status=400)
    except Refused as refusal:
        return JsonResponse({"refused": list(refusal.reasons)}, status=409)
