"""A list page is declared: its table, what its search box looks in, and its filters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django_filters import FilterSet

from .access import STAFF, Refused, Request, Role, has_role
from .list_export import export
from .search import matching
from .sorting import SortedRows

PAGE_SIZE = 50
SEARCH_HITS = 15


def search_words(request: Request) -> str:
    return request.GET.get("q", "").replace("\0", "").strip()[:200]


def first_matches(queryset: QuerySet[Any], fields: Sequence[str], words: str) -> list[Any]:
    """What the search box shows of one kind of record."""
    return list(matching(queryset, fields, words)[:SEARCH_HITS])


@dataclass(frozen=True)
class RecordList:
    title: str
    table: type[tables.Table]
    search: Sequence[str]
    empty: str
    filters: type[FilterSet] | None = None
    add_route: str = ""
    add_label: str = ""
    add_roles: frozenset[Role] = STAFF

    def page(self, request: Request, queryset: QuerySet[Any]) -> HttpResponse:
        words = search_words(request)
        filters = self.filters(request.GET, queryset, request=request) if self.filters else None
        found = matching(filters.qs if filters else queryset, self.search, words)
        table = self.table(SortedRows(found))
        if file_format := request.GET.get("export"):
            tables.RequestConfig(request, paginate=False).configure(table)
            try:
                return export(request, self.title, table, file_format)
            except Refused as refusal:
                messages.error(request, str(refusal))
                return redirect(request.path)
        # The lazy paginator counts no rows, so a page costs the same in a list of any length.
        paging = {"per_page": PAGE_SIZE, "paginator_class": tables.LazyPaginator}
        table.per_page_field = "fixed-page-size"
        tables.RequestConfig(request, paginate=paging).configure(table)
        context = {
            "list": self,
            "table": table,
            "words": words,
            "filters": filters,
            "is_narrowed": any(request.GET.values()),
            "may_add": self.add_route and has_role(request.user, self.add_roles),
        }
        return render(request, "records/list.html", context)
