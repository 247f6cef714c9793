"""The chain of standards: up from a report to outside certificates, and down from a standard."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast

from apps.datasheets.models import DataSheet, StandardUse
from apps.reports.models import Correction, Report, ReportPart, ReportQuerySet
from apps.standards.models import Certificate, Standard

Period = tuple[datetime.date, datetime.date]

_NOT_ON_RECORD = "standard-not-on-record"


@dataclass
class Link:
    """A certificate in the chain. An in-house one leads on through its `source` report."""

    certificate: Certificate
    purposes: list[str]  # those that its kind does not tell
    source: Report | None = None
    is_repeat: bool = False  # its own chain is shown elsewhere in the diagram
    links: list["Link"] = field(default_factory=list)
    unrecorded: list[str] = field(default_factory=list)


@dataclass
class Chain:
    links: list[Link] = field(default_factory=list)
    unrecorded: list[str] = field(default_factory=list)  # where the chain breaks off


def chain_of(report: Report) -> Chain:
    """It takes three queries for each step of depth."""
    top = Chain()
    level: dict[int, Chain | Link] = {report.pk: top}
    seen = {report.pk}
    while level:
        links = _add_links(level)
        sources = Report.objects.light()
        made = ReportPart.objects.filter(certificate__in=[link.certificate for link in links])
        source_ids = dict(made.values_list("certificate_id", "report_id"))
        reports = sources.in_bulk(source_ids.values())
        level = {}
        for link in links:
            if source := reports.get(source_ids.get(link.certificate.pk)):
                link.source, link.is_repeat = source, source.pk in seen
                if not link.is_repeat:
                    seen.add(source.pk)
                    level[source.pk] = link
    return top


def _add_links(level: dict[int, Chain | Link]) -> list[Link]:
    parts = ReportPart.objects.filter(report__in=level)
    users: dict[int, list[Chain | Link]] = defaultdict(list)
    for report_id, sheet_id, findings in parts.values_list("report", "sheet", "sheet__findings"):
        users[sheet_id].append(level[report_id])
        level[report_id].unrecorded += [
            found["message"] for found in findings or () if found["code"] == _NOT_ON_RECORD
        ]
    uses = StandardUse.objects.filter(sheet__in=users).select_related("certificate__standard")
    added = []
    for use in uses:
        assert use.certificate, "a standard without a certificate stops submission"
        for user in users[use.sheet_id]:
            link = next((one for one in user.links if one.certificate == use.certificate), None)
            if link is None:
                link = Link(use.certificate, [])
                user.links.append(link)
                added.append(link)
            purpose = use.purpose.lower()
            if purpose not in (*link.purposes, "standard") and purpose not in _kind(
                use.certificate
            ):
                link.purposes.append(purpose)
    return added


def _kind(certificate: Certificate) -> str:
    return certificate.standard.definition.label.lower()


def direct_uses(standard: Standard, period: Period | None = None) -> Q:
    return Q(standard=standard) & (Q(sheet__test_date__range=period) if period else Q())


def _parts_with(uses: Q) -> QuerySet[ReportPart]:
    return ReportPart.objects.filter(sheet__in=StandardUse.objects.filter(uses).values("sheet"))


def dependent_certificates(standard: Standard, period: Period | None = None) -> set[int]:
    """The in-house certificates that rest on the standard, at any depth."""
    found: set[int] = set()
    uses = direct_uses(standard, period)
    while True:
        made = ReportPart.objects.filter(
            report__in=_parts_with(uses).values("report"), certificate__isnull=False
        )
        new = set(made.values_list("certificate_id", flat=True)) - found
        if not new:
            return found
        found |= new
        uses = Q(certificate__in=new)


def dependent_reports(
    standard: Standard, period: Period | None = None, certificates: Collection[int] | None = None
) -> ReportQuerySet:
    """Every report that used the standard in `period`, or that rests on one which did."""
    if certificates is None:
        certificates = dependent_certificates(standard, period)
    uses = direct_uses(standard, period) | Q(certificate__in=certificates)
    return Report.objects.filter(pk__in=_parts_with(uses).values("report"))


def reports_that_may_depend(standard: Standard, period: Period) -> Iterator[int]:
    """The ids of the period's standing reports that picked no standard where one of this kind
    belongs, newest first. Its values may have been typed.
    """
    parts = ReportPart.objects.alias(said=Cast("sheet__findings", TextField())).filter(
        report__in=Report.objects.standing(),
        sheet__test_date__range=period,
        said__contains=_NOT_ON_RECORD,
    )
    rows = parts.order_by("-report_id").values_list(
        "report", "sheet", "sheet__procedure", "sheet__findings"
    )
    fits: dict[tuple[str, str], bool] = {}  # binding each sheet's form would be slow
    last = None
    for report_id, sheet_id, procedure, findings in rows.iterator(chunk_size=500):
        for path in (one["field"] for one in findings or () if one["code"] == _NOT_ON_RECORD):
            if (procedure, path) not in fits:
                pick = DataSheet.objects.get(pk=sheet_id).bound().cells.get(path)
                fits[procedure, path] = pick is None or standard.kind in pick.member.kinds
            if fits[procedure, path] and report_id != last:
                yield (last := report_id)


def corrects_a_use_of(sheet: DataSheet, standard: Standard) -> bool:
    """A bad standard stays out of service while the reports that used it are amended."""
    originals = Correction.objects.filter(sheet=sheet).values("original")
    return StandardUse.objects.filter(sheet__in=originals, standard=standard).exists()
