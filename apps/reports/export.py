"""All issued reports as plain files, which need no VolCal to be read."""

from pathlib import Path
from typing import Any

from apps.records.spreadsheets import csv_bytes

from .files import file_stem, report_files
from .models import Report

INDEX = "index.csv"
_HEADER = [
    "Report",
    "State",
    "Replaces",
    "Reason for the amendment",
    "Reason for the withdrawal",
    "Issued",
    "Date of test",
    "Customer",
    "Item",
    "Job and purchase order",
    "Result",
    "PDF",
    "XML",
    "Sheets",
    "SHA-256 of the PDF",
]


def export_reports(folder: Path) -> int:
    """One report at a time, so that memory does not grow with their documents."""
    folder.mkdir(parents=True, exist_ok=True)
    reports = Report.objects.with_state().select_related("withdrawal").order_by("id")
    rows, taken = [], set[str]()
    for report in reports.iterator(chunk_size=20):
        stem = file_stem(report.number)
        if stem.casefold() in taken:  # A/1 after a_1, where the prefix was changed
            stem = f"{stem}+{report.pk}"
        taken.add(stem.casefold())
        files = report_files(report, stem)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        rows.append(_row(report, *files))
    (folder / INDEX).write_bytes(csv_bytes(_HEADER, rows))
    return len(rows)


def _row(report: Report, pdf: str, xml: str, *sheets: str) -> list[Any]:
    amendment = report.content["amendment"] or {}
    return [
        report.number,
        report.state,
        amendment.get("replaces", ""),
        amendment.get("reason", ""),
        report.withdrawal.reason if hasattr(report, "withdrawal") else "",
        report.content["issued"],
        report.test_date,
        report.customer_name,
        report.item_name,
        report.job_references,
        report.headline,
        pdf,
        xml,
        " ".join(sheets),
        report.sha256,
    ]
