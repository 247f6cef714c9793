"""Uploaded pictures and QR codes, as a report prints them."""

import io
from functools import lru_cache

import segno
from PIL import Image, ImageOps

from apps.records.files import data_url
from apps.records.models import StoredFile

LONGEST_SIDE = 1200  # pixels: over 350 to the inch at the size of a printed photograph


def picture_url(file_id: int | None) -> str:
    if not file_id:
        return ""
    digest = StoredFile.objects.values_list("sha256", flat=True).get(pk=file_id)
    return _printable(file_id, digest)


@lru_cache(maxsize=16)
def _printable(file_id: int, digest: str) -> str:
    """Upright, small, in RGB as the PDF's output intent asks, and without the camera's notes."""
    file = StoredFile.objects.get(pk=file_id, sha256=digest)
    with Image.open(io.BytesIO(file.content)) as opened:
        opened.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
        picture = ImageOps.exif_transpose(opened)
    if picture.mode.startswith("I"):  # 16 bits of grey, which convert() would clip to white
        picture = picture.point(lambda level: level / 256)
    picture = picture.convert("RGBA")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    on_white = Image.new("RGB", picture.size, "white")
    on_white.paste(picture, mask=picture)
    written = io.BytesIO()
    on_white.save(written, "PNG" if file.content_type == "image/png" else "JPEG", quality=85)
    return data_url(file.content_type, written.getvalue())


def qr_url(address: str) -> str:
    """Without its quiet zone, which the page has to leave."""
    drawn = io.BytesIO()
    segno.make_qr(address, error="m").save(drawn, kind="svg", border=0, omitsize=True)
    return data_url("image/svg+xml", drawn.getvalue())
