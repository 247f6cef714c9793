"""Reports as one ZIP, made while it is sent, so that memory does not grow with the documents."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from django.db.models import F

from apps.records.spreadsheets import csv_bytes
from apps.reports.files import file_stem, report_files
from apps.reports.models import Report, ReportQuerySet

REPORTS_AT_A_TIME = 10
_HEADER = [
    "Report",
    "State",
    "Replaced by",
    "Issued",
    "Date of test",
    "Item",
    "Job and purchase order",
    "Result",
    "PDF",
    "SHA-256 of the PDF",
]


class _Pipe(io.RawIOBase):
    """It cannot seek, so zipfile writes straight through and never goes back."""

    def __init__(self) -> None:
        self._written: list[bytes] = []

    def write(self, data: Any) -> int:
        self._written.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        written, self._written = self._written, []
        return b"".join(written)


def zip_of(reports: ReportQuerySet) -> Iterator[bytes]:
    """A folder for each state, so that nobody takes a superseded report for a valid one."""
    pipe, rows, taken = _Pipe(), [], set[str]()
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED) as archive:
        for report in _in_batches(reports):
            stem = file_stem(report.number)
            if stem.casefold() in taken:
                stem = f"{stem}+{report.pk}"
            taken.add(stem.casefold())
            path = f"{report.state}/{stem}"
            if report.state != "valid":
                path += f".{report.state.upper()}"  # it stays marked when it leaves its folder
            for name, content in report_files(report, path).items():
                archive.writestr(_entry(name, report), content)
            rows.append(_row(report, f"{path}.pdf"))
            yield pipe.drain()
        archive.writestr("index.csv", csv_bytes(_HEADER, rows))
    yield pipe.drain()


def _in_batches(reports: ReportQuerySet) -> Iterator[Any]:
    ids = list(reports.order_by("id").values_list("id", flat=True))
    whole = Report.objects.with_state().annotate(replaced_by=F("replacement__number"))
    for start in range(0, len(ids), REPORTS_AT_A_TIME):
        yield from whole.filter(pk__in=ids[start : start + REPORTS_AT_A_TIME]).order_by("id")


def _entry(name: str, report: Report) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name, report.issued_at.timetuple()[:6])
    entry.external_attr = 0o100644 << 16
    # Always deflated: some readers cannot find the end of a stored file in a streamed ZIP.
    entry.compress_type = zipfile.ZIP_DEFLATED
    return entry


def _row(report: Any, pdf: str) -> list[Any]:
    return [
        report.number,
        report.state,
        report.replaced_by,
        report.content["issued"],
        report.test_date,
        report.item_name,
        report.job_references,
        report.headline,
        pdf,
        report.sha256,
    ]
