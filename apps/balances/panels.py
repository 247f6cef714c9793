"""What balances add to the pages of sheets, reviews and standards."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse

from apps.calculations.values.balance_lines import rules_for_the_browser
from apps.datasheets.models import DataSheet
from apps.records.access import Request
from apps.standards.models import Standard

from .models import Port
from .origins import origins, taken_for
from .protocols import PROTOCOLS


def _for_the_browser(balance: Standard) -> dict[str, Any]:
    port = Port.of(balance)
    protocol = PROTOCOLS[port.protocol]
    return {
        "id": str(balance.pk),
        "code": balance.code,
        "serial": balance.serial,
        "port": port.options,
        "described": f"{protocol.label}, {port.in_short}",
        "settings": reverse("balance-port", args=[balance.pk]),
        "stable": protocol.stable,
        "atOnce": protocol.at_once,
        "identify": protocol.identify,
        "identity": protocol.identity,
    }


def controls(request: Request, sheets: Sequence[DataSheet]) -> str:
    if not any(cell.is_weighed for sheet in sheets for cell in sheet.bound().cells.values()):
        return ""
    balances = Standard.objects.filter(kind="balance").select_related("port")
    given = {
        "balances": [_for_the_browser(balance) for balance in balances],
        "rules": rules_for_the_browser(),
        "address": reverse("sheet-captures", args=[0]),
        "csrfCookie": settings.CSRF_COOKIE_NAME,
        "person": request.user.pk,
    }
    return render_to_string("balances/controls.html", {"given": given}, request)


def _origins_panel(sheet: DataSheet, *, even_if_all_typed: bool) -> str:
    taken = taken_for(sheet)
    found = list(origins(sheet.bound(), taken)) if taken or even_if_all_typed else []
    if not (found or taken):
        return ""
    counts, cells = Counter(origin.kind for origin in found), sheet.bound().cells
    sources = dict.fromkeys((o.source.balance_id, o.source.serial) for o in found if o.source)
    balances = Standard.objects.in_bulk([balance_id for balance_id, _ in sources])
    context = {
        "sheet": sheet,
        "has_captures": bool(taken),
        "captured": counts["captured"] + counts["taken again"],
        "typed": counts["typed"] + counts["typed over"],
        "sources": [(balances[balance_id], serial) for balance_id, serial in sources],
        "notable": [origin for origin in found if origin.kind != "captured"],
        "removed": [one.reading for one in taken if one.path not in cells],
    }
    return render_to_string("balances/origins.html", context)


def origins_for_the_approver(request: Request, sheet: DataSheet) -> str:
    return _origins_panel(sheet, even_if_all_typed=True)


def origins_of_a_locked_sheet(request: Request, sheet: DataSheet) -> str:
    return "" if sheet.is_draft else _origins_panel(sheet, even_if_all_typed=False)


def port_of_a_balance(request: Request, standard: Standard) -> str:
    if standard.kind != "balance":
        return ""
    return render_to_string("balances/port.html", {"port": Port.of(standard)}, request)
