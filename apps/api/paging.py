from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from ninja.pagination import PaginationBase

from apps.records.lists import PAGE_SIZE

MAX_PAGE_SIZE = 200


class Pages(PaginationBase):
    """Oldest first, so that a record added meanwhile moves no other to the next page."""

    class Input(Schema):
        page: int = Field(1, ge=1, le=10**9)
        page_size: int = Field(PAGE_SIZE, ge=1, le=MAX_PAGE_SIZE)

    class Output(Schema):
        items: list[Any]
        count: int
        next: str | None = Field(description="The address of the next page, if there is one.")

    def paginate_queryset(
        self, queryset: QuerySet[Any], pagination: Any, request: HttpRequest, **params: Any
    ) -> dict[str, Any]:
        end, count = pagination.page * pagination.page_size, queryset.count()
        query = request.GET.copy()
        query["page"] = str(pagination.page + 1)
        return {
            "items": queryset.order_by("pk")[end - pagination.page_size : end],
            "count": count,
            "next": request.build_absolute_uri(f"?{query.urlencode()}") if end < count else None,
        }
