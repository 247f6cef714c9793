"""Uploads: checked on the way in, and served as what they were found to be."""

import base64
import hashlib
import io
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from PIL import Image

from .models import StoredFile

MAX_UPLOAD_BYTES = 25_000_000
MAX_PIXELS = 60_000_000

_PICTURES = {"PNG": "image/png", "JPEG": "image/jpeg", "MPO": "image/jpeg"}


class UploadField(forms.FileField):
    """Cleans to an unsaved `StoredFile`. The content decides the type, never the name."""

    def __init__(self, *, pdf: bool = False, **options: Any) -> None:
        self.pdf = pdf
        accepted = "image/png,image/jpeg" + (",application/pdf" if pdf else "")
        super().__init__(widget=forms.FileInput({"accept": accepted}), **options)

    def clean(self, data: Any, initial: Any = None) -> StoredFile | None:
        upload = super().clean(data, None)
        if not upload:
            return None
        if upload.size > MAX_UPLOAD_BYTES:
            raise ValidationError(f"A file may have at most {MAX_UPLOAD_BYTES // 10**6} MB.")
        content = upload.read()
        is_pdf = self.pdf and b"%PDF-" in content[:1024]
        content_type = "application/pdf" if is_pdf else self._picture_type(content)
        return stored_file(upload.name, content_type, content)

    def _picture_type(self, content: bytes) -> str:
        too_large = ValidationError(f"A picture may have at most {MAX_PIXELS // 10**6} megapixels.")
        try:
            with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture:
                if picture.width * picture.height > MAX_PIXELS:
                    raise too_large
                picture.load()
                return _PICTURES[picture.format or ""]
        except Image.DecompressionBombError:
            raise too_large from None
        except (OSError, SyntaxError, ValueError):
            kinds = "PDF, PNG or JPEG" if self.pdf else "PNG or JPEG"
            raise ValidationError(f"This is not a {kinds} file, or it is damaged.") from None


def stored_file(name: str, content_type: str, content: bytes) -> StoredFile:
    digest = hashlib.sha256(content).hexdigest()
    return StoredFile(name=name[-200:], content_type=content_type, sha256=digest, content=content)


def file_response(
    name: str, content_type: str, content: bytes | memoryview, *, download: bool = True
) -> HttpResponse:
    printable = "".join(c if c.isprintable() and c not in "/\\" else "-" for c in name)
    headers = {
        "Content-Disposition": content_disposition_header(download, printable),
        "Cache-Control": "private, no-cache",
    }
    return HttpResponse(bytes(content), content_type, headers=headers)


def serve(file: StoredFile, *, download: bool = True) -> HttpResponse:
    return file_response(file.name, file.content_type, file.content, download=download)


def data_url(content_type: str, content: bytes | memoryview) -> str:
    return f"data:{content_type};base64,{base64.b64encode(content).decode()}"
