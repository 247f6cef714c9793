from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from apps.instruments.models import Item
from apps.records.access import ADMINISTRATORS, STAFF, Refused, Request, allow
from apps.records.editing import edit_page
from apps.records.files import serve

from ..forms import CapabilityForm, ItemReportingForm, KeyForm, ReportSettingsForm
from ..keys import current_key, import_key, is_in_date, make_key
from ..models import Capability, ItemReporting, ReportSettings, SigningKey


@allow(STAFF)
def report_settings(request: Request) -> HttpResponse:
    key, style = current_key(), ReportSettings.current()
    context = {
        "style": style,
        "country": style.country_in(request.laboratory.time_zone),
        "scope": Capability.objects.all(),
        "key": key,
        "key_lapsed": is_in_date(key.valid_from, key.valid_until),
        "earlier_keys": SigningKey.objects.exclude(pk=key.pk),
    }
    return render(request, "reports/settings.html", context)


@allow(ADMINISTRATORS)
def edit_settings(request: Request) -> HttpResponse:
    style, back = ReportSettings.current(), reverse("report-settings")
    intro = "Issued reports stay as they are."
    return edit_page(request, ReportSettingsForm, "Report settings", style, back=back, intro=intro)


@allow(STAFF)
def mark(request: Request) -> HttpResponse:
    if file := ReportSettings.current().mark:
        return serve(file, download=False)
    raise Http404


@allow(ADMINISTRATORS)
def edit_capability(request: Request, capability_id: int | None = None) -> HttpResponse:
    line = get_object_or_404(Capability, pk=capability_id) if capability_id else None
    title = "Edit a line of the scope" if line else "Add a line to the scope"
    intro = "The range is of the item's nominal value, or of the mark or load that was tested."
    back = reverse("report-settings")
    return edit_page(request, CapabilityForm, title, line, back=back, intro=intro)


@allow(ADMINISTRATORS)
def remove_capability(request: Request, capability_id: int) -> HttpResponse:
    line = get_object_or_404(Capability, pk=capability_id)
    if request.method == "POST":
        line.delete()
        messages.success(request, f"Removed from the scope: {line}.")
    return redirect("report-settings")


@allow(ADMINISTRATORS)
def replace_key(request: Request) -> HttpResponse:
    is_posted = request.method == "POST"
    form = KeyForm(request.POST, request.FILES) if is_posted else KeyForm()
    key = make_key(request.laboratory.name) if request.POST.get("make") else None
    if key is None and form.is_valid():
        try:
            key = import_key(form.cleaned_data["file"], form.cleaned_data["file_password"])
        except Refused as refusal:
            form.add_error(None, str(refusal))
    if key is None:
        return render(request, "reports/key.html", {"form": form})
    messages.success(request, f"Reports are now signed with {key}.")
    return redirect(key)


@allow(STAFF)
def item_options(request: Request, item_id: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=item_id)
    title, back = f"Report options: {item}", item.get_absolute_url()
    return edit_page(request, ItemReportingForm, title, ItemReporting.of(item), back=back)
