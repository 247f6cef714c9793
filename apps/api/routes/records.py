"""Customers, items, jobs and standards."""

import datetime
from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status
from ninja.orm import create_schema
from ninja.pagination import paginate

from apps.accounts import views as account_views
from apps.accounts.forms import CustomerForm
from apps.accounts.models import Customer
from apps.instruments import item_views, job_views
from apps.instruments.forms import ItemForm, JobForm, JobItemForm
from apps.instruments.models import Item, Job, JobItem
from apps.records.access import Request
from apps.records.editing import RecordForm
from apps.records.lists import search_words
from apps.records.search import matching
from apps.standards import views as standard_views
from apps.standards.forms import CertificateForm, StandardForm
from apps.standards.models import Certificate, Standard

from ..gate import like
from ..paging import Pages
from ..through_forms import body_of, save_through

router = Router()


class LineOut(Schema):
    item: int = Field(validation_alias="item_id")
    condition: str


class CertificateOut(Schema):
    id: int
    number: str
    issuer: str
    date: datetime.date
    due: datetime.date
    values: dict[str, str]
    voided: str
    in_house: bool


def _add_routes(
    records: QuerySet[Any],
    form: type[RecordForm],
    search: Sequence[str],
    *,
    reading: Any,
    editing: Any,
    more: Sequence[tuple[str, Any, Any]] = (),
) -> None:
    name = records.model.__name__
    one, many = name.lower(), f"{name.lower()}s"
    fields = ["id", *(form._meta.fields or ())]
    shown: Any = create_schema(records.model, name=name, fields=fields, custom_fields=list(more))
    body: Any = body_of(form, f"{name}Fields")

    def operation(method: str, path: str, page: Any, words: str, response: Any) -> Any:
        return router.api_operation(
            [method],
            f"/{many}{path}",
            auth=like(page),
            response=response,
            summary=words,
            operation_id=words.lower().replace(" ", "_"),
            url_name=one if path else many,
            tags=[f"{name}s"],
        )

    @operation("GET", "", reading, f"List {many}", list[shown])
    @paginate(Pages)
    def find(request: Request, q: str = "") -> Any:
        """`q` searches as the list's page does."""
        return matching(records.all(), search, search_words(request))

    @operation("POST", "", editing, f"Add {one}", {201: shown})
    def add(request: Request, given: body) -> Any:
        values = given.model_dump(exclude_unset=True)
        return Status(201, save_through(form, request, values, records.model()))

    @operation("GET", "/{int:record_id}", reading, f"Read {one}", shown)
    def read(request: Request, record_id: int) -> Any:
        return get_object_or_404(records, pk=record_id)

    @operation("PATCH", "/{int:record_id}", editing, f"Change {one}", shown)
    def change(request: Request, record_id: int, given: body) -> Any:
        """Keys that are left out stay as they are."""
        record = get_object_or_404(records, pk=record_id)
        return save_through(form, request, given.model_dump(exclude_unset=True), record)


_add_routes(
    Customer.objects.all(),
    CustomerForm,
    account_views.CUSTOMER_LIST.search,
    reading=account_views.customers,
    editing=account_views.edit_customer,
)
_add_routes(
    Item.objects.all(),
    ItemForm,
    item_views.ITEMS.search,
    reading=item_views.items,
    editing=item_views.edit_item,
)
_add_routes(
    Job.objects.prefetch_related("lines"),
    JobForm,
    job_views.JOBS.search,
    reading=job_views.jobs,
    editing=job_views.edit_job,
    more=[("lines", list[LineOut], ...)],
)
_add_routes(
    Standard.objects.prefetch_related("certificates"),
    StandardForm,
    standard_views.STANDARDS.search,
    reading=standard_views.standards,
    editing=standard_views.edit_standard,
    more=[("certificates", list[CertificateOut], ...)],
)

LineFields: Any = body_of(JobItemForm, "LineFields")
_VALUES = 'Under the keys of the standard\'s kind, as in {"correction": "0.12 mg", "k": "2"}.'
CertificateFields: Any = body_of(
    CertificateForm,
    "CertificateFields",
    values=(dict[str, str | float], Field(description=_VALUES)),
)


@router.post(
    "/jobs/{int:record_id}/items",
    auth=like(job_views.add_line),
    response={201: LineOut},
    url_name="job-items",
    tags=["Jobs"],
)
def add_item_to_job(request: Request, record_id: int, given: LineFields) -> Any:
    line = JobItem(job=get_object_or_404(Job, pk=record_id))
    return Status(201, save_through(JobItemForm, request, given.model_dump(), line))


@router.post(
    "/standards/{int:record_id}/certificates",
    auth=like(standard_views.add_certificate),
    response={201: CertificateOut},
    url_name="standard-certificates",
    tags=["Standards"],
)
def add_certificate(request: Request, record_id: int, given: CertificateFields) -> Any:
    added = Certificate(standard=get_object_or_404(Standard, pk=record_id))
    values = given.values | given.model_dump(exclude_unset=True, exclude={"values"})
    return Status(201, save_through(CertificateForm, request, values, added))
