"""The files of an issued report, under names that any file system and ZIP accepts."""

import json
import re
from typing import Any

from .models import Report


def file_stem(number: str) -> str:
    """
    >>> file_stem("836/2026-0001-R1")
    '836_2026-0001-R1'
    """
    return re.sub(r"[^\w.-]|^\.", "_", number)


def sheet_files(content: dict[str, Any], stem: str) -> dict[str, bytes]:
    """Each sheet as `volcal calculate` reads it."""
    files = {}
    for position, part in enumerate(content["parts"], 1):
        suffix = f"-{position}" if len(content["parts"]) > 1 else ""
        text = json.dumps(part["sheet"], ensure_ascii=False, indent=2)
        files[f"{stem}.sheet{suffix}.json"] = f"{text}\n".encode()
    return files


def report_files(report: Report, stem: str = "") -> dict[str, bytes]:
    """The PDF, the Digital Calibration Certificate and the sheets, by file name."""
    stem = stem or file_stem(report.number)
    documents = {f"{stem}.pdf": bytes(report.pdf), f"{stem}.xml": bytes(report.xml)}
    return documents | sheet_files(report.content, stem)
