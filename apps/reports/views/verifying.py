"""The public page behind a QR code. It gives no result, no customer and no reason."""

import hashlib
import uuid
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.csrf import csrf_exempt

from apps.records.access import PUBLIC, Request, allow
from apps.records.files import MAX_UPLOAD_BYTES, file_response

from ..models import Report, SigningKey


@allow(PUBLIC)
@csrf_exempt  # a check changes nothing, and has to work without cookies
def verify(request: Request, token: uuid.UUID) -> HttpResponse:
    report = get_object_or_404(Report.objects.with_state().defer("pdf", "xml"), token=token)
    revisions = list(report.revisions())
    context = {"report": report, "latest": revisions[-1]}
    if request.method == "POST":
        context |= _compared(request, revisions)
    response = render(request, "reports/verify.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response


def _compared(request: Request, revisions: list[Report]) -> dict[str, Any]:
    stated_size = request.META.get("CONTENT_LENGTH") or "0"
    if not stated_size.isdecimal() or int(stated_size) > MAX_UPLOAD_BYTES:
        return {"problem": f"A file may have at most {MAX_UPLOAD_BYTES // 10**6} MB."}
    upload = request.FILES.get("file")
    if upload is None:
        return {"problem": "Choose the PDF that you want to check."}
    digest = hashlib.sha256(upload.read()).hexdigest()
    return {"checked": True, "match": next((r for r in revisions if r.sha256 == digest), None)}


@allow(PUBLIC)
def certificate(request: Request, fingerprint: str) -> HttpResponse:
    """An earlier key's stays on offer, for the reports that it signed."""
    key = get_object_or_404(SigningKey.objects.filter(fingerprint=fingerprint)[:1])
    name = f"signing-certificate-{key.fingerprint[:8]}.cer"
    return file_response(name, "application/x-pem-file", key.certificates.encode())
