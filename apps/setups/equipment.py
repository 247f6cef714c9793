"""A new laboratory's equipment on one page: each row a standard with its certificate."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.records.access import STAFF, Request, allow
from apps.records.dates import plausible_date_field
from apps.standards.forms import CertificateForm, StandardForm
from apps.standards.kind import standard_kinds
from apps.standards.models import Certificate, Standard

# What the usual work needs, with its number of rows.
USUAL = {"balance": 1, "weight": 4, "thermometer": 2, "barometer": 1, "hygrometer": 1, "prover": 2}
MOST_ROWS_OF_A_KIND = 12
_SHARED = ("issuer", "date", "due")


class SharedForm(forms.Form):
    issuer = forms.CharField(label="Issued by", required=False)
    date = plausible_date_field(label="Date of calibration", required=False)
    due = plausible_date_field(label="Due date", required=False)


@dataclass
class Row:
    standard: StandardForm
    certificate: CertificateForm

    @property
    def fields(self) -> list[forms.BoundField]:
        own = [field for field in self.standard if field.name != "kind"]
        return [*own, *self.certificate]

    def is_valid(self) -> bool:
        return all([self.standard.is_valid(), self.certificate.is_valid()])


def _row(request: Request, kind: str, index: int) -> Row:
    prefix, definition = f"{kind}{index}", standard_kinds()[kind]
    # A list always has a choice made, so only typed text shows that a row is in use.
    lists = {f"{prefix}-{value.key}" for value in definition.values if value.choices}
    typed: dict[str, Any] = {
        k: v for k, v in request.POST.items() if k.startswith(f"{prefix}-") and v
    }
    data = None
    if typed.keys() - lists:
        shared = {f"{prefix}-{name}": request.POST.get(name, "") for name in _SHARED}
        data = shared | typed | {f"{prefix}-kind": kind}
    options: dict[str, Any] = {
        "request": request,
        "prefix": prefix,
        "use_required_attribute": False,
    }
    standard = StandardForm(data, **options)
    certificate = CertificateForm(
        data, instance=Certificate(standard=Standard(kind=kind)), **options
    )
    kept = ("kind", "code", *(["nominal"] if definition.nominal else []))
    standard.fields = {name: standard.fields[name] for name in kept}
    order = ("number", *(value.key for value in definition.values), *_SHARED, "attachment")
    certificate.fields = {name: certificate.fields[name] for name in order}
    certificate.fields["attachment"].widget = forms.HiddenInput()
    row = Row(standard, certificate)
    for field in row.fields:
        field.field.widget.attrs["aria-label"] = f"{definition.label} {index + 1}: {field.label}"
    return row


def _rows_wanted(request: Request, kind: str) -> int:
    stated = request.POST.get(f"rows-{kind}", "")[:2]
    count = int(stated) if stated.isdecimal() else USUAL[kind]
    return min(count + 2 * (request.POST.get("more") == kind), MOST_ROWS_OF_A_KIND)


@transaction.atomic
def _store(rows: list[Row]) -> bool:
    """One by one, so that the form finds an ID that is used twice. All of them, or none."""
    for row in rows:
        if row.is_valid():
            row.certificate.instance.standard = row.standard.save()
            row.certificate.save()
    is_sound = all(row.is_valid() for row in rows)
    transaction.set_rollback(not is_sound)
    return is_sound


@allow(STAFF)
def add_equipment(request: Request) -> HttpResponse:
    tables = {
        kind: [_row(request, kind, index) for index in range(_rows_wanted(request, kind))]
        for kind in USUAL
    }
    used = [row for rows in tables.values() for row in rows if row.standard.is_bound]
    if used and "more" not in request.POST:
        if _store(used):
            messages.success(request, f"Added standards, each with its certificate: {len(used)}.")
            return redirect("standards" if Standard.objects.count() > len(used) else "home")
        messages.error(request, "Nothing was saved: see the marked entries.")
    context = {
        "shared": SharedForm(initial=request.POST.dict()),
        "tables": [(standard_kinds()[kind], rows) for kind, rows in tables.items()],
    }
    return render(request, "setups/equipment.html", context)
