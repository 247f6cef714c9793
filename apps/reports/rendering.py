"""A report's content as HTML, and as PDF/A-3 that carries its data."""

import io
from typing import Any

from django.template.loader import render_to_string

from apps.records.pdf import html_to_pdf, render_pdf

from .content import Content
from .files import sheet_files
from .layout import arranged
from .pictures import picture_url, qr_url

STYLESHEET = "report.css"


def report_html(content: Content) -> str:
    """It needs no other file but document.css, `STYLESHEET` and their fonts."""
    facts = (*content["item_facts"], *content["job_facts"])
    context = {
        "report": content,
        "preview": not content["verify_url"],
        "logo": picture_url(content["laboratory"]["logo"]),
        "mark": picture_url((content["accreditation"] or {}).get("mark")),
        "qr": content["verify_url"] and qr_url(content["verify_url"]),
        "photographs": [(p["caption"], picture_url(p["file"])) for p in content["photographs"]],
        "has_supplied_data": any(fact["supplied"] for fact in facts),
    }
    return render_to_string("reports/pdf/report.html", context | arranged(content))


def report_pdf(content: Content, xml: bytes) -> bytes:
    """Not yet signed. The attachments are in the order of their names, as a name tree asks."""
    attachments = [
        _attachment("certificate.xml", xml, "Digital Calibration Certificate", "Alternative"),
        *(
            _attachment(name, sheet, "Data sheet", "Source")
            for name, sheet in sorted(sheet_files(content, "data").items())
        ),
    ]
    return html_to_pdf(
        report_html(content),
        STYLESHEET,
        pdf_variant="pdf/a-3b",
        attachments=attachments,
        finisher=_list_each_file_once,
    )


def preview_pdf(content: Content) -> bytes:
    return html_to_pdf(report_html(content), STYLESHEET)


def label_pdf(content: Content) -> bytes:
    context = {"report": content, "qr": qr_url(content["verify_url"])}
    tested = max(part["test_date"] for part in content["parts"])
    return render_pdf("reports/pdf/label.html", context | {"tested": tested}, "report-label.css")


def _attachment(name: str, file: bytes, description: str, relationship: str) -> Any:
    from weasyprint import Attachment

    return Attachment(
        file_obj=io.BytesIO(file), name=name, description=description, relationship=relationship
    )


def _list_each_file_once(document: Any, pdf: Any) -> None:
    """WeasyPrint 70 puts each attachment into the catalogue's associated files twice."""
    pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])
