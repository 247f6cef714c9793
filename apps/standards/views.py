from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.records.access import STAFF, Request, allow
from apps.records.editing import edit_page
from apps.records.files import serve
from apps.records.lists import RecordList

from .forms import CertificateForm, SetCertificateForm, StandardForm, WeightSetForm
from .models import Certificate, Standard, WeightSet
from .tables import StandardFilters, StandardTable, WeightSetTable

STANDARD_SEARCH = ["code", "serial", "maker", "model", "nominal", "kind", "weight_set__name"]
STANDARDS = RecordList(
    "Standards",
    StandardTable,
    STANDARD_SEARCH,
    "No standards yet. Add your weights, balances and thermometers, each with its certificate.",
    StandardFilters,
    add_route="standard-add",
    add_label="Add a standard",
)
WEIGHT_SETS = RecordList(
    "Weight sets",
    WeightSetTable,
    ["name", "description"],
    "No weight sets yet. A set lets you enter one certificate for all its weights.",
    add_route="weight-set-add",
    add_label="Add a weight set",
)


@allow(STAFF)
def standards(request: Request) -> HttpResponse:
    listed = Standard.objects.select_related("weight_set").prefetch_related("certificates")
    return STANDARDS.page(request, listed)


@allow(STAFF)
def standard(request: Request, standard_id: int) -> HttpResponse:
    shown = get_object_or_404(Standard.objects.prefetch_related("certificates"), pk=standard_id)
    today = request.laboratory.today()
    context = {
        "standard": shown,
        "state": shown.state_on(today),
        "current": shown.certificate_on(today),
    }
    return render(request, "standards/standard.html", context)


@allow(STAFF)
def edit_standard(request: Request, standard_id: int | None = None) -> HttpResponse:
    if standard_id is not None:
        edited = get_object_or_404(Standard, pk=standard_id)
        return edit_page(request, StandardForm, f"Edit {edited}", edited)
    initial = {name: request.GET.get(name) for name in ("kind", "weight_set", "item")}
    intro = "Its certificate comes next."
    return edit_page(request, StandardForm, "Add a standard", initial=initial, intro=intro)


@allow(STAFF)
def add_certificate(request: Request, standard_id: int) -> HttpResponse:
    added = Certificate(standard=get_object_or_404(Standard, pk=standard_id))
    title, back = f"Add a certificate of {added.standard}", added.get_absolute_url()
    intro = "Write each value with its unit, as in 0.123 mg."
    return edit_page(request, CertificateForm, title, added, back=back, intro=intro)


@allow(STAFF)
def edit_certificate(request: Request, certificate_id: int) -> HttpResponse:
    edited = get_object_or_404(Certificate, pk=certificate_id)
    title = f"Edit {edited} of {edited.standard}"
    intro = "Sheets and reports keep the values that they copied."
    return edit_page(request, CertificateForm, title, edited, intro=intro, panel="certificate-edit")


@allow(STAFF)
def certificate_file(request: Request, certificate_id: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate.objects.exclude(file=None), pk=certificate_id)
    assert certificate.file
    return serve(certificate.file)


@allow(STAFF)
def weight_sets(request: Request) -> HttpResponse:
    return WEIGHT_SETS.page(request, WeightSet.objects.all())


@allow(STAFF)
def weight_set(request: Request, weightset_id: int) -> HttpResponse:
    shown = get_object_or_404(WeightSet, pk=weightset_id)
    weights = shown.weights.prefetch_related("certificates")
    table = StandardTable(weights, orderable=False, exclude=["kind", "weight_set"])
    return render(request, "standards/weight_set.html", {"weight_set": shown, "table": table})


@allow(STAFF)
def edit_weight_set(request: Request, weightset_id: int | None = None) -> HttpResponse:
    if weightset_id is None:
        return edit_page(request, WeightSetForm, "Add a weight set")
    edited = get_object_or_404(WeightSet, pk=weightset_id)
    return edit_page(request, WeightSetForm, f"Edit {edited}", edited)


@allow(STAFF)
def add_set_certificate(request: Request, weightset_id: int) -> HttpResponse:
    certified = get_object_or_404(WeightSet, pk=weightset_id)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    weights = list(certified.weights.filter(out_of_service=""))
    form = SetCertificateForm(*posted, weights=weights, request=request)
    if posted and form.is_valid():
        with transaction.atomic():
            form.save_all()
        messages.success(request, f"Saved the certificate for {len(weights)} weights.")
        return redirect(certified)
    return render(
        request, "standards/set_certificate.html", {"form": form, "weight_set": certified}
    )
