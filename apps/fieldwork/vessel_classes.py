"""A class that names its standard gives a vessel its tolerance, from the laboratory's records."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string

from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import Checked, Finding, finding, same_value
from apps.instruments.facts import ClassTolerance
from apps.instruments.models import Item
from apps.records.access import STAFF, SUPERVISORS, Refused, Request, allow, has_role
from apps.records.going_back import go_back
from apps.reports.content import Content

from .models import Tolerance
from .report_sections import add_section
from .tolerances import UNCONFIRMED, confirm, fingerprint

# Seen second-hand. Each line has the sizes in mL, then ± mL for class A and for class B.
_FLASKS = (
    "1 2 5 10: 0.025 0.05; 20 25: 0.04 0.08; 50: 0.06 0.12; 100: 0.10 0.20; 200 250: 0.15 0.30; "
    "500: 0.25 0.50; 1000: 0.40 0.80; 2000: 0.60 1.2; 5000: 1.2 2.4"
)
_PIPETS = (
    "0.5: 0.005 0.010; 1: 0.008 0.015; 2: 0.010 0.02; 5: 0.015 0.03; 10: 0.02 0.04; "
    "20 25: 0.03 0.06; 50: 0.05 0.10; 100: 0.08 0.15"
)
_CYLINDERS = (
    "5: 0.05 0.10; 10: 0.10 0.20; 25: 0.17 0.34; 50: 0.25 0.50; 100: 0.50 1.0; 250: 1.0 2.0; "
    "500: 2.0 4.0"
)
_MEASURING_PIPETS = "0.1 0.2 0.5: 0.006; 1: 0.007; 2: 0.01; 5: 0.03; 10: 0.05; 20 25: 0.1"
_BURETS_BY_DIVISION = {
    "0.01": "1: 0.006 0.01; 2 5: 0.01 0.02",
    "0.02": "5: 0.01 0.02; 10: 0.02 0.05",
    "0.05": "10 25: 0.03 0.05",
    "0.1": "25 50: 0.05 0.10",
    "0.2": "100: 0.10 0.20",
}
_TABLES = [
    ("flask", "flasks", "ISO 1042", "", _FLASKS),
    ("flask", "flasks", "ASTM E288", "", "100: 0.08"),
    ("pipet", "pipets", "ISO 648", "", _PIPETS),
    ("measuring-pipet", "measuring pipets", "ISO 835", "", _MEASURING_PIPETS),
    ("cylinder", "cylinders", "ASTM E1272", "", _CYLINDERS),
    *(("buret", "burets", "ISO 385", *pair) for pair in _BURETS_BY_DIVISION.items()),
]


def shipped_classes() -> Iterator[dict[str, Any]]:
    for kind, plural, standard, division, table in _TABLES:
        divided = f", in {division} mL divisions" if division else ""
        for line in table.split("; "):
            sizes, limits = (part.split() for part in line.split(": "))
            for letter, limit in zip("AB", limits, strict=False):
                for size in sizes:
                    key = (standard.replace(" ", "-"), letter, size, division)
                    yield {
                        "shipped_as": "-".join(filter(None, key)).lower(),
                        "name": f"Class {letter} {plural}, {size} mL{divided}",
                        "kind": kind,
                        "nominal": f"{size} mL",
                        "accuracy_class": f"{standard} {letter}{divided}",
                        "acceptance_base": f"{Decimal(limit):f} mL",
                        "source": f"{standard}, seen second-hand",
                    }


def _records() -> Any:
    return Tolerance.objects.filter(retired=False).exclude(accuracy_class="")


def class_tolerances() -> list[ClassTolerance]:
    """For the item's form. Of two records for one size, the later one wins."""
    return [
        ClassTolerance(one.kind, one.accuracy_class, one.nominal, one.rules["acceptance"])
        for one in _records().order_by("id")
    ]


def record_of(item: Item) -> Tolerance | None:
    if not item.accuracy_class:
        return None
    records = _records().filter(kind=item.kind, accuracy_class=item.accuracy_class)
    size = parse_quantity(item.nominal)
    return next(
        (
            one
            for one in records.order_by("-id")
            if not one.nominal or math.isclose(parse_quantity(one.nominal), size)
        ),
        None,
    )


def class_is_confirmed(checked: Checked) -> Iterator[Finding]:
    path, item = "instrument.tolerance", checked.sheet.item
    if not checked.bound.entries.get(path) or (record := record_of(item)) is None:
        return
    rule = record.rules["acceptance"]
    if not same_value(item.tolerance, rule):
        message = (
            f"Tolerance: the record of {item.accuracy_class} now gives ± {rule}, and the item has "
            f"± {item.tolerance}. Save the item again to take the new one."
        )
        yield finding("differs-from-class", "warning", path, message)
    elif not record.confirmed_on:
        message = f"No supervisor has yet confirmed the tolerance “{record}” against its source."
        yield finding(UNCONFIRMED, "warning", path, message, since="1.1.0")


def add_origin_of_class(content: Content, sheets: Sequence[DataSheet]) -> None:
    record = record_of(sheets[0].item)
    rule = record.rules["acceptance"] if record else ""
    if record and any(same_value(s.entries.get("instrument.tolerance", ""), rule) for s in sheets):
        words = f"± {rule}. {record.name}: {record.source}, {record.edition}."
        if not any(words in section.get("paragraphs", ()) for section in content["sections"]):
            add_section(content, "Source of the tolerance", [words])


def _whole_class(record: Tolerance) -> list[Tolerance]:
    records = _records().filter(kind=record.kind, accuracy_class=record.accuracy_class)
    return sorted(records, key=lambda one: parse_quantity(one.nominal or "0 mL"))


@allow(STAFF)
def whole_class(request: Request, tolerance_id: int) -> HttpResponse:
    """One page to hold a class against its standard, and to confirm the sizes that agree."""
    records = _whole_class(get_object_or_404(Tolerance, pk=tolerance_id))
    if not records:
        raise Http404
    if request.method == "POST":
        seen = {one.pk: request.POST.get(f"seen-{one.pk}") for one in records}
        try:
            with transaction.atomic():
                done = [confirm(pk, request.user, text) for pk, text in seen.items() if text]
            messages.success(request, f"Sizes confirmed: {len(done)}.")
        except Refused as refusal:
            messages.error(request, str(refusal))
            return redirect(request.get_full_path())
        return go_back(request, request.path)
    context = {
        "rows": [(one, fingerprint(one)) for one in records],
        "first": records[0],
        "is_open": any(not one.confirmed_on for one in records),
    }
    return render(request, "fieldwork/vessel_class.html", context)


def classes_to_confirm(request: Request, sheets: Sequence[DataSheet] | None) -> str:
    """Those of the items of these sheets, or else of all sheets in hand."""
    if not has_role(request.user, SUPERVISORS):
        return ""
    in_hand = DataSheet.objects.filter(state__in=("draft", "submitted"))
    chosen = in_hand.values("item") if sheets is None else [one.item_id for one in sheets]
    items = Item.objects.filter(pk__in=chosen).exclude(accuracy_class="")
    alike = items.order_by("kind", "accuracy_class", "nominal").distinct(
        "kind", "accuracy_class", "nominal"
    )
    records = (one for one in map(record_of, alike) if one and not one.confirmed_on)
    waiting = {(one.kind, one.accuracy_class): one for one in records}
    context = {"records": waiting.values()}
    return render_to_string("fieldwork/classes_to_confirm.html", context, request)
