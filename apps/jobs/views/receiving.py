from django.contrib import messages
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.models import Customer, current_customers
from apps.instruments.item_views import form_guide
from apps.instruments.models import Job
from apps.records.access import STAFF, Refused, Request, allow
from apps.records.editing import record_from_query

from ..receiving import COLUMNS, KNOWN_ITEMS_OFFERED, MAX_RECEIVED_ROWS, Receipt, known_items


def _known(request: Request, customer: Customer | None, job: Job | None) -> dict[str, object]:
    items = list(known_items(customer, job)[:KNOWN_ITEMS_OFFERED])
    return {"known": items, "today": request.laboratory.today(), "most": KNOWN_ITEMS_OFFERED}


@allow(STAFF)
def receive(request: Request, job_id: int | None = None) -> HttpResponse:
    job = None if job_id is None else get_object_or_404(Job, pk=job_id)
    asked = (request.POST.get("customer") or request.GET.get("customer", ""))[:18]
    customer = current_customers().filter(pk=asked).first() if asked.isdecimal() else None
    try:
        receipt = Receipt(request, job, customer)
    except Refused as refusal:
        return HttpResponseBadRequest(str(refusal), content_type="text/plain")
    if request.method == "POST":
        if stored := receipt.store():
            count = len(receipt.rows) + len(receipt.ticked)
            messages.success(request, f"Received {count} item{'s' * (count != 1)} in {stored}.")
            return redirect(stored)
        causes = [*receipt.errors, *receipt.first_mistakes()]
        messages.error(request, " ".join(["Nothing was saved: see the marked entries.", *causes]))
    context = {
        "job": job,
        "receipt": receipt,
        "columns": COLUMNS,
        "guide": form_guide() | {"most_rows": MAX_RECEIVED_ROWS},
        "ticked": set(map(int, receipt.ticked)),
    }
    return render(
        request,
        "jobs/receive.html",
        context | _known(request, job.customer if job else customer, job),
    )


@allow(STAFF)
def items_of_a_customer(request: Request) -> HttpResponse:
    """A part of the receiving page, for the customer that was just chosen."""
    customer = record_from_query(request, current_customers(), "customer")
    return render(request, "jobs/known_items.html", _known(request, customer, None))
