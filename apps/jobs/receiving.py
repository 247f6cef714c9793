"""Many items into a job at once. Each new one goes through the item's own form."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from django import forms
from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from pydantic import Field, TypeAdapter, ValidationError

from apps.accounts.forms import CustomerForm
from apps.accounts.models import Customer
from apps.assurance.due_dates.due import with_due_dates
from apps.instruments.facts import is_no_serial, is_same_size
from apps.instruments.forms import ItemForm, JobForm
from apps.instruments.models import Item, Job, JobItem
from apps.records.access import Refused, Request

MAX_RECEIVED_ROWS = 200
KNOWN_ITEMS_OFFERED = 300
# In the order of the grid.
COLUMNS = {
    "kind": "Kind",
    "nominal": "Nominal",
    "serial": "Serial numbers",
    "property_number": "Owner's ID",
    "maker": "Maker",
    "model": "Model",
    "material": "Material",
    "accuracy_class": "Class",
    "tolerance": "Tolerance, ±",
    "neck_diameter": "Neck diameter",
    "division": "One division",
    "scale_marking": "Scale's figures",
    "scale_range": "Scale's range",
    "channels": "Channels",
    "basis": "Basis",
    "reference_temperature": "Reference temp.",
    "expansion": "Cubical coefficient",
    "interval_months": "Interval, months",
    "condition": "Condition on receipt",
}
_GRID = TypeAdapter(Annotated[list[dict[str, str]], Field(max_length=MAX_RECEIVED_ROWS)])


class RowForm(ItemForm):
    condition = forms.CharField(max_length=500, required=False)

    def add_fields(self) -> None:
        self.fields = {name: self.fields[name] for name in COLUMNS}
        for name, field in self.fields.items():
            field.widget.attrs["aria-label"] = COLUMNS[name]


def known_items(customer: Customer | None, job: Job | None = None) -> QuerySet[Any]:
    """The owner's items that are not in the laboratory, those that are due first."""
    here = JobItem.objects.filter(item=OuterRef("pk"), job__shipped=None)
    items = Item.objects.filter(~Exists(here), customer=customer, retired="")
    dated = with_due_dates(items.exclude(jobs=job) if job else items)
    return dated.order_by(F("due").asc(nulls_last=True), "kind", "serial", "id")


def _is_the_same(one: Item, other: Item) -> bool:
    def key(item: Item) -> str:
        return "" if is_no_serial(item.identifier) else item.identifier.casefold()

    def agree(name: str) -> bool:
        first, second = (getattr(item, name).casefold() for item in (one, other))
        return first == second or not (first and second)

    return (
        bool(key(one))
        and (one.kind, key(one)) == (other.kind, key(other))
        and is_same_size(one.nominal, other.nominal)
        and agree("maker")
        and agree("property_number")
    )


class Receipt:
    """What the receiving page shows and takes: the job, perhaps a new customer, and the items."""

    def __init__(self, request: Request, job: Job | None, customer: Customer | None) -> None:
        self.request, self.job = request, job
        posted = request.POST if request.method == "POST" else None
        today: datetime.date = request.laboratory.today()
        self.job_form = self.customer_form = None
        if job is None:
            initial = {"received": today, "customer": customer}
            self.job_form = JobForm(posted, request=request, initial=initial)
            for name in ("shipped", "previous_test_number", "remarks"):
                del self.job_form.fields[name]
            is_new = bool(posted and posted.get("new-name", "").strip())
            self.customer_form = CustomerForm(
                posted if is_new else None, request=request, prefix="new"
            )
            self.customer_form.use_required_attribute = False
            del self.customer_form.fields["notes"]
        self.ticked = {
            pk for pk in request.POST.getlist("known") if pk.isdecimal() and len(pk) < 19
        }
        typed = self._typed_rows(posted or {})
        self.rows = [self._row(index, row) for index, row in enumerate(typed)]
        self.errors: list[str] = []

    def _row(self, index: int | str, typed: Mapping[str, str] | None = None) -> RowForm:
        data = typed and {f"row{index}-{name}": text for name, text in typed.items()}
        return RowForm(
            data, request=self.request, prefix=f"row{index}", use_required_attribute=False
        )

    @property
    def blank_row(self) -> RowForm:
        return self._row("#")

    def first_mistakes(self, most: int = 3) -> list[str]:
        """In words, since the grid may be wider than the screen."""
        rows_with: dict[str, list[str]] = {}
        for number, row in enumerate(self.rows, 1):
            for name, errors in row.errors.items():
                words = f"{COLUMNS.get(name, 'Item')}: {errors[0]}"
                rows_with.setdefault(words, []).append(str(number))
        return [
            f"Row{'s' * (len(rows) > 1)} {', '.join(rows[:8])}{'…' * (len(rows) > 8)}. {words}"
            for words, rows in list(rows_with.items())[:most]
        ]

    @staticmethod
    def _typed_rows(posted: Mapping[str, Any]) -> list[dict[str, str]]:
        """The page sends the grid as one field, as a form may have only a thousand."""
        try:
            rows = _GRID.validate_json(posted.get("grid") or "[]")
        except ValidationError:
            raise Refused(f"The grid takes at most {MAX_RECEIVED_ROWS} items at a time.") from None
        typed = ({name: row.get(name, "") for name in COLUMNS} for row in rows)
        return [row for row in typed if any(text.strip() for text in row.values())]

    @transaction.atomic
    def store(self) -> Job | None:
        """All of it, or else nothing, and the forms then hold the errors."""
        job = self._stored_job()
        are_valid = all([row.is_valid() for row in self.rows])  # noqa: C419 (each has to be checked)
        if job and job.customer:  # a second click waits here, and then finds the items on record
            Customer.objects.select_for_update(no_key=True).get(pk=job.customer.pk)
        known = list(known_items(job.customer, job).filter(pk__in=self.ticked)) if job else []
        if job and len(known) < len(self.ticked):
            self.errors.append("A ticked item is in another job by now, or has another owner.")
        if job and are_valid and self._are_new(job) and not self.errors:
            self._store_items(job, known)
            return job
        transaction.set_rollback(True)
        return None

    def _stored_job(self) -> Job | None:
        if self.job or self.job_form is None or self.customer_form is None:
            return self.job
        is_new = self.customer_form.is_bound
        if not self.job_form.is_valid() or (is_new and not self.customer_form.is_valid()):
            return None
        if is_new and self.job_form.instance.customer:
            self.job_form.add_error("customer", "Choose a customer or enter a new one, not both.")
            return None
        if is_new:
            self.job_form.instance.customer = self.customer_form.save()
        job: Job = self.job_form.save()
        return job

    def _are_new(self, job: Job) -> bool:
        kinds = {row.instance.kind for row in self.rows}
        on_record = list(Item.objects.filter(customer=job.customer, kind__in=kinds, retired=""))
        for index, row in enumerate(self.rows):
            above = (
                n
                for n, other in enumerate(self.rows[:index], 1)
                if _is_the_same(row.instance, other.instance)
            )
            if number := next(above, None):
                row.add_error("serial", f"Row {number} is the same item.")
            elif any(_is_the_same(row.instance, item) for item in on_record):
                row.add_error("serial", "This item is on record. Tick it in the list above.")
        return not any(row.errors for row in self.rows)

    def _store_items(self, job: Job, known: Sequence[Item]) -> None:
        condition = " ".join(self.request.POST.get("condition", "").replace("\0", "").split())[:500]
        for item in known:
            job.lines.create(item=item, condition=condition)
        for row in self.rows:
            row.instance.customer = job.customer
            job.lines.create(item=row.save(), condition=row.cleaned_data["condition"] or condition)
