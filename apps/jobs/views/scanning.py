"""What the search box or a barcode scanner names exactly is opened. The rest is searched for."""

import re

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from apps.datasheets.models import State
from apps.instruments.item_views import ITEM_SEARCH
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, SUPERVISORS, Request, allow, has_role
from apps.records.lists import search_words
from apps.records.search import matching
from apps.reports.models import Report

# A scanner set to another keyboard's layout garbles the punctuation of a label's address.
_TOKEN = re.compile(r"[0-9a-f]{8}(?:[^0-9a-f][0-9a-f]{4}){3}[^0-9a-f][0-9a-f]{12}", re.IGNORECASE)


def _item_named(words: str) -> Item | None:
    if token := _TOKEN.search(words):
        digits = re.sub(r"[^0-9a-fA-F]", "", token[0])
        report = Report.objects.light().filter(token=digits).first()
        return (report.item.merged_into or report.item) if report else None
    likely = matching(Item.objects.filter(merged_into=None), ITEM_SEARCH[:-1], words)
    named = likely.filter(Q(serial__iexact=words) | Q(property_number__iexact=words))
    here = named.filter(jobs__isnull=False, jobs__shipped=None).distinct()
    found = list(here[:2]) or list(named[:2])
    return found[0] if len(found) == 1 else None


def _work_on(item: Item, request: Request) -> str:
    in_hand = item.sheets.defer("document", "outcome", "findings")
    if draft := in_hand.filter(state=State.DRAFT).first():
        return draft.get_absolute_url()
    if waiting := in_hand.filter(state=State.SUBMITTED).first():
        reviews = has_role(request.user, SUPERVISORS)
        return reverse("review", args=[waiting.pk]) if reviews else waiting.get_absolute_url()
    job = item.jobs.filter(shipped=None).exclude(reports__item=item).first()
    if job and has_role(request.user, BENCH):
        return reverse("sheet-start", args=[item.pk], query={"job": job.pk})
    return item.get_absolute_url()


@allow(STAFF)
def scan(request: Request) -> HttpResponse:
    words = search_words(request)
    item = _item_named(words) if words else None
    return redirect(_work_on(item, request) if item else reverse("search", query={"q": words}))
