"""Calculate each issued report again from its frozen sheet, and check its files."""

import datetime
import hashlib
import json
import uuid
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet, TextField
from django.db.models.functions import Cast

from apps.calculations.cases import differences as case_differences
from apps.calculations.corrections import corrections_of
from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.differences import outcome_differences as outcome_differences
from apps.datasheets.models import DataSheet
from apps.records.examples import example_names, load_example
from apps.records.models import Change
from apps.reports.models import Report, Withdrawal

from ..frozen_reports import as_issued, as_stated, batches_of_ids
from .corrected import Corrected, effect_of_corrections
from .signed_record import record_differences
from .stored_files import attachment_differences, signature_differences

# What lists show of a report, and what decides who may see it.
_COLUMNS = (
    *("number", "title", "headline", "test_date", "replaces_id", "approved_by_id"),
    *("customer_id", "customer_name", "item_id", "item_name", "job_id", "job_references"),
    *("series", "sequence", "revision", "self_approved"),
)


class Replayed(NamedTuple):
    name: str
    differences: list[str]


class ReplayedReport(Replayed):
    """Still a pair of a name and its differences, for the programs that unpack one."""

    report_id: int
    corrected: list[Corrected]


def replay_reports() -> Iterator[ReplayedReport]:
    """Every report, superseded and withdrawn ones too, in the order of issue."""
    for ids in batches_of_ids(Report.objects.all()):
        # As text, so that one damaged report does not hide the others of its batch.
        stored = Report.objects.filter(pk__in=ids).annotate(text=Cast("content", TextField()))
        approved = DataSheet.objects.filter(report_parts__report__in=ids)
        texts = (Cast(column, TextField()) for column in ("document", "outcome"))
        sheets = {pk: pair for pk, *pair in approved.values_list("pk", *texts)}
        issued = dict(_added(Report).filter(record_id__in=ids).values_list("record_id", "changes"))
        files = ("pk", "text", "pdf", "xml", "sha256", "token", "issued_at")
        for row in stored.order_by("pk").values(*files, *_COLUMNS):
            pdf = bytes(row["pdf"])
            at_issue = {key: after for key, (_, after) in issued.get(row["pk"], {}).items()}
            found = [*_pdf_differences(pdf, row["sha256"], at_issue.get("sha256"))]
            is_pdf_intact = not found
            found += _column_differences(row, at_issue) if at_issue else ()
            corrected: list[Corrected] = []
            try:
                content = json.loads(row["text"])
                found += _content_differences(content, sheets, corrected)
                if is_pdf_intact:
                    found += _signed_differences(pdf, bytes(row["xml"]), content, row["token"])
            except (ValueError, LookupError, TypeError, AttributeError):
                found.append("Its frozen content is damaged, and cannot be read.")
            replayed = ReplayedReport(f"Report {row['number']}", found)
            replayed.report_id, replayed.corrected = row["pk"], [] if found else corrected
            yield replayed


def _added(model: type[Report | Withdrawal]) -> QuerySet[Change]:
    return Change.objects.filter(
        record_table=Report._meta.db_table, table=model._meta.db_table, action="INSERT"
    )


def lost_records() -> Iterator[Replayed]:
    """Reports and withdrawals that the history knows, and that are there no more."""
    gone = _added(Report).filter(~Exists(Report.objects.filter(pk=OuterRef("row_id"))))
    for number in gone.order_by("id").values_list("changes__number__1", flat=True):
        yield Replayed(f"Report {number}", ["The history records its issue, and it is gone."])
    revived = Report.objects.filter(pk__in=_added(Withdrawal).values("record_id"), withdrawal=None)
    for number in revived.values_list("number", flat=True):
        yield Replayed(f"Report {number}", ["The history records a withdrawal, which is gone."])


def _column_differences(row: dict[str, Any], at_issue: dict[str, Any]) -> Iterator[str]:
    for column in _COLUMNS:
        then, now = (str(record.get(column) or "nothing") for record in (at_issue, row))
        if then != now:
            yield f"Its {column.replace('_', ' ')} was issued as {then}, and is {now} now."
    if datetime.datetime.fromisoformat(at_issue["issued_at"]) != row["issued_at"]:
        yield f"It was issued at {at_issue['issued_at']}, and now says {row['issued_at']}."


def _signed_differences(
    pdf: bytes, xml: bytes, content: dict[str, Any], token: uuid.UUID
) -> list[str]:
    """The signature vouches for the PDF, that for its XML, and that for the frozen content."""
    return (
        list(signature_differences(pdf, content["signed_by"]))
        or list(attachment_differences(pdf, xml, content))
        or list(record_differences(content, xml, token))
    )


def _pdf_differences(pdf: bytes, stored: str, at_issue: str | None) -> Iterator[str]:
    actual = hashlib.sha256(pdf).hexdigest()
    if actual != stored:
        yield f"The PDF has the SHA-256 hash {actual}, and the report records {stored}."
    elif at_issue and actual != at_issue:
        yield f"The PDF has the SHA-256 hash {actual}, and the history records {at_issue}."


def _content_differences(
    content: dict[str, Any], sheets: dict[int, list[str]], corrected: list[Corrected]
) -> Iterator[str]:
    """What a declared correction explains is no difference, and goes into `corrected`."""
    if not content["parts"]:
        yield "It holds no sheet."
    for part in content["parts"]:
        name, old = f"Sheet {part['sheet_id']}", part["outcome"]
        approved = sheets.get(part["sheet_id"])
        if approved is not None and list(map(json.loads, approved)) != [part["sheet"], old]:
            yield f"{name}: the report's copy is not the sheet that was approved."
        try:
            present = calculate(part["sheet"])
            is_later = corrections_of(present) != corrections_of(old)
            new = as_issued(part) if is_later else present
        except SheetError as error:
            yield f"{name} can no longer be calculated. {error}"
            continue
        then, now = old["procedure"]["version"], new["procedure"]["version"]
        cause = f" Its calculation was version {then}, and is {now} now." if then != now else ""
        differences = list(outcome_differences(old, new))
        if part.get("floored") and not differences:
            differences += outcome_differences(part["floored"], as_stated(part, new))
        yield from (f"{name}: {found}{cause}" for found in differences)
        if is_later and not differences:
            corrected += effect_of_corrections(part, new, present)


class Example(NamedTuple):
    name: str
    title: str
    source: str
    checks: int
    printed: int  # of the checks, those against a number that the source prints
    differences: list[str]


def replay_examples() -> Iterator[Example]:
    for name in example_names():
        case = load_example(name)
        printed = sum(check.get("origin") == "printed" for check in case["expect"])
        title, source = case.get("title", name), case.get("source", "")
        yield Example(name, title, source, len(case["expect"]), printed, case_differences(case))
