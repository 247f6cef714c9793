"""Approval against WeasyPrint and pyHanko alone, on the same HTML."""

from apps.records.pdf import html_to_pdf
from apps.reports.approval import approve
from apps.reports.keys import current_key
from apps.reports.rendering import STYLESHEET, report_html
from apps.reports.signing import sign_pdf

from .timing import report, side_by_side

ROUNDS = 9


def measure(lab):
    document = lab.example("glassware/sop14-as-printed")
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    items = [lab.add_item("flask", f"A{number}", document) for number in range(ROUNDS + 3)]
    sheets = [
        lab.submit(lab.draft(document, item, lab.add_job(item), picks=picks)) for item in items
    ]

    def approve_next():
        sheet = sheets.pop()
        return approve({sheet.pk: sheet.version}, lab.supervisor)

    html, key = report_html(approve_next().content), current_key()

    def bare():
        sign_pdf(html_to_pdf(html, STYLESHEET, pdf_variant="pdf/a-3b"), key, "Approved")

    report(
        "Approval, against WeasyPrint and pyHanko",
        *side_by_side(approve_next, bare, ROUNDS),
        at_most=1.3,
    )
