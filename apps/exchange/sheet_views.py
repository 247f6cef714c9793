"""Open a sheet file as a draft, and download a sheet as a file."""

import json
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.calculations.errors import SheetError
from apps.calculations.sheets.sheet_file import MAX_SHEET_BYTES, read_sheet
from apps.datasheets.views.editing import find_sheet
from apps.instruments.item_views import ITEM_SEARCH
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, Refused, Request, allow
from apps.records.dates import plausible_date_field
from apps.records.files import file_response
from apps.records.lists import first_matches, search_words

from .models import Upload
from .sheet_files import document_of, entries_of, form_of, open_as_draft

SHEET_FILE = "sheet file"


class _DraftForm(forms.Form):
    item: "forms.ModelChoiceField[Item]" = forms.ModelChoiceField(Item.objects.all())
    date = plausible_date_field(required=False)


@allow(STAFF)
def download(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    text = json.dumps(document_of(sheet), ensure_ascii=False, indent=1)
    return file_response(f"sheet-{sheet.pk}.json", "application/json", f"{text}\n".encode())


@allow(BENCH)
def choose_file(request: Request) -> HttpResponse:
    problems: list[str] = []
    if file := request.FILES.get("file"):
        content = file.read(MAX_SHEET_BYTES + 1)
        try:
            entries_of(read_sheet(content))
        except SheetError as error:
            problems = [problem.message for problem in error.problems]
        else:
            upload = Upload.keep(SHEET_FILE, file.name or "", content, request.user)
            return redirect("sheet-file-item", upload.pk)
    elif request.method == "POST":
        problems = ["Choose a file first."]
    return render(request, "exchange/sheet_file.html", {"problems": problems})


@allow(BENCH)
def choose_item(request: Request, upload_id: int) -> HttpResponse:
    upload = Upload.objects.filter(pk=upload_id, kind=SHEET_FILE, person=request.user).first()
    if upload is None:
        messages.info(request, "That file has been opened, or is no longer here.")
        return redirect("sheet-file-open")
    document = read_sheet(bytes(upload.content))
    if request.method == "POST" and (sheet := _opened(request, document)):
        upload.delete()
        messages.success(request, f"Opened {upload.name}. Choose the standards that were used.")
        return redirect(sheet)
    form, words = form_of(document), search_words(request)
    fitting = Item.objects.filter(kind__in=form.item_kinds).select_related("customer")
    items = first_matches(fitting, ITEM_SEARCH, words)
    context = {"upload": upload, "form": form, "items": items, "words": words}
    return render(request, "exchange/sheet_file_item.html", context)


def _opened(request: Request, document: Any) -> Any:
    chosen = _DraftForm(request.POST)
    if not chosen.is_valid():
        messages.error(request, "Choose an item, and give the date as a date or not at all.")
        return None
    item, date = chosen.cleaned_data["item"], chosen.cleaned_data["date"]
    job = item.jobs.filter(shipped=None).first()
    try:
        return open_as_draft(document, item, job, request.user, {"_date": str(date or "")})
    except Refused as refusal:
        messages.error(request, str(refusal))
        return None
