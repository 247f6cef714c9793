from django.http import Http404, HttpResponse
from django.shortcuts import render

from .access import SIGNED_IN, STAFF, Request, allow
from .extensions import searches
from .history import describe, models_by_table
from .lists import PAGE_SIZE, search_words
from .models import Change


@allow(SIGNED_IN)
def home(request: Request) -> HttpResponse:
    return render(request, "records/home.html")


@allow(SIGNED_IN)
def search(request: Request) -> HttpResponse:
    words = search_words(request)
    found = [find(request, words) for find in searches] if words else []
    groups = [(heading, listed) for heading, hits in found if (listed := list(hits))]
    return render(request, "records/search.html", {"words": words, "groups": groups})


@allow(STAFF)
def history(request: Request, table: str = "", record_id: int = 0) -> HttpResponse:
    changes = Change.objects.select_related("actor").order_by("-id")
    record = None
    if table:
        if table not in models_by_table():
            raise Http404
        changes = changes.filter(record_table=table, record_id=record_id)
        if changes.exists():
            record = models_by_table()[table]._default_manager.filter(pk=record_id).first()
    if (before := request.GET.get("before", "")[:18]).isdecimal():
        changes = changes.filter(id__lt=int(before))
    page = list(changes[: PAGE_SIZE + 1])
    context = {
        "record": record,
        "entries": describe(page[:PAGE_SIZE]),
        "older": page[PAGE_SIZE - 1].pk if len(page) > PAGE_SIZE else None,
    }
    return render(request, "records/history.html", context)
