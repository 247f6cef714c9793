"""A job's reports and labels, each as one file to print."""

import io
from collections.abc import Iterable
from typing import Any

from apps.reports.models import ReportQuerySet, ReportSettings
from apps.reports.rendering import label_pdf

_POINTS_IN_A_MM = 72 / 25.4
_PAPER_IN_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_LABELS_ACROSS, _LABELS_DOWN = 2, 7


def _one_by_one(reports: ReportQuerySet, column: str) -> Iterable[Any]:
    return reports.order_by("id").values_list(column, flat=True).iterator(chunk_size=10)


def reports_to_print(reports: ReportQuerySet) -> bytes:
    """The pages alone. A signature holds only for its own file, so none is carried over."""
    from pypdf import PdfReader, PdfWriter

    writer = PdfWriter()
    for pdf in _one_by_one(reports, "pdf"):
        for page in PdfReader(io.BytesIO(pdf)).pages:
            writer.add_page(page, excluded_keys=("/Annots",))
    return _written(writer)


def labels_to_print(reports: ReportQuerySet) -> bytes | None:
    """Fourteen to a page. A report that fails its item has no label."""
    from pypdf import PdfReader, PdfWriter, Transformation

    paper = _PAPER_IN_MM[ReportSettings.current().paper.lower()]
    width, height = (side * _POINTS_IN_A_MM for side in paper)
    writer = PdfWriter()
    earned = (content for content in _one_by_one(reports, "content") if content.get("earns_label"))
    for index, content in enumerate(earned):
        label = PdfReader(io.BytesIO(label_pdf(content))).pages[0]
        across, down = float(label.mediabox.width), float(label.mediabox.height)
        row, column = divmod(index % (_LABELS_ACROSS * _LABELS_DOWN), _LABELS_ACROSS)
        if row == column == 0:
            page = writer.add_blank_page(width, height)
        left, top = (width - _LABELS_ACROSS * across) / 2, (height + _LABELS_DOWN * down) / 2
        place = Transformation().translate(left + column * across, top - (row + 1) * down)
        page.merge_transformed_page(label, place)
    return _written(writer) if writer.pages else None


def _written(writer: Any) -> bytes:
    writer.compress_identical_objects()
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()
