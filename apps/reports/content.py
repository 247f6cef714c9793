"""Everything that a report shows, copied out of the records as plain JSON."""

import datetime
from collections.abc import Callable, Sequence
from typing import Any

from apps.accounts.models import Laboratory, Person
from apps.calculations.outcome import Outcome
from apps.calculations.tables import single_results, value_text
from apps.datasheets.evaluation import uses_of
from apps.datasheets.models import DataSheet, StandardUse
from apps.datasheets.presenting import operators
from apps.instruments.models import Item, Job
from apps.records.extensions import ExtensionPoint
from volcal_site import __version__

Content = dict[str, Any]

# Each may add to a report's content before it is rendered, in a preview too. A section for the
# PDF goes into content["sections"] as {"template": ..., and the data that it shows}.
content_steps = ExtensionPoint[Callable[[Content, Sequence[DataSheet]], None]]()


def report_content(
    sheets: Sequence[DataSheet], approver: Person, number: str, day: datetime.date
) -> Content:
    laboratory, item, job = Laboratory.current(), sheets[0].item, sheets[0].job
    customer = job.customer if job else item.customer
    owner = customer or laboratory
    content = {
        "software": f"VolCal {__version__}",
        "number": number,
        "issued": day.isoformat(),
        "title": sheets[0].outcome["procedure"]["report_title"],
        "is_sample": laboratory.is_sample,
        "laboratory": {
            "name": laboratory.name,
            "address": laboratory.address,
            "logo": laboratory.logo_id,
        },
        "customer": {"id": customer and customer.pk, "name": owner.name, "address": owner.address},
        "item": _item(item),
        "job": _job(job, item) if job else None,
        "approver": {"name": approver.name, "title": approver.title},
        "technicians": list(dict.fromkeys(name for sheet in sheets for name in operators(sheet))),
        "parts": [_part(sheet) for sheet in sheets],
        "sections": [],
    }
    for step in content_steps:
        step(content, sheets)
    return content


def _item(item: Item) -> Content:
    names = ("maker", "model", "serial", "property_number", "material", "scale_range")
    return {"description": item.description} | {name: getattr(item, name) for name in names}


def _job(job: Job, item: Item) -> Content:
    line = job.lines.filter(item=item).first()
    return {
        "test_number": job.test_number,
        "purchase_order": job.purchase_order,
        "received": job.received.isoformat(),
        "condition": line.condition if line else "",
    }


def _part(sheet: DataSheet) -> Content:
    return {
        "sheet_id": sheet.pk,
        "test_date": str(sheet.test_date),
        "stage": sheet.stage,
        "seal_found": sheet.entries.get("_seal_found", ""),
        "seal_left": sheet.entries.get("_seal_left", ""),
        "technicians": operators(sheet),
        "standards": list({use.certificate_id: _standard(use) for use in uses_of(sheet)}.values()),
        "unrecorded_standards": _unrecorded_standards(sheet),
        "findings": sheet.findings,
        "sheet": sheet.document,
        "outcome": sheet.outcome,
    }


def _unrecorded_standards(sheet: DataSheet) -> list[str]:
    """The IDs that were typed in where a standard could have been picked."""
    unpicked = [cell for cell in sheet.bound().of_kind("pick") if not cell.text]
    paths = [
        cell.target(key) for cell in unpicked for key, v in cell.member.fills.items() if v == "id"
    ]
    return list(dict.fromkeys(sheet.entries[path] for path in paths if path in sheet.entries))


def _standard(use: StandardUse) -> Content:
    standard, certificate = use.standard, use.certificate
    assert certificate, "a standard without a certificate stops submission"
    return {
        "code": standard.code,
        "description": standard.description,
        "serial": standard.serial,
        "certificate": certificate.number,
        "issuer": certificate.issuer,
        "date": certificate.date.isoformat(),
        "due": certificate.due.isoformat(),
    }


def headline(outcome: Outcome) -> str:
    """The result in a few words, for a list."""
    results = single_results(outcome, details=False)
    first = next(
        (result for result in results if "reported" in result), results[0] if results else None
    )
    words = [value_text(first) if first else "", outcome["verdict"]]
    return "; ".join(filter(None, words)) or "See the report"
