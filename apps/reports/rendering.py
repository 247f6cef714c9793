from apps.records.files import data_url
from apps.records.models import StoredFile
from apps.records.pdf import render_pdf

from .content import Content


def report_pdf(content: Content, *, preview: bool = False) -> bytes:
    logo = StoredFile.objects.filter(pk=content["laboratory"]["logo"] or 0).first()
    context = {
        "report": content,
        "logo": data_url(logo.content_type, logo.content) if logo else "",
        "preview": preview,
    }
    return render_pdf("reports/pdf/report.html", context, "report.css")
