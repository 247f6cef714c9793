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
    stated: dict[str, str] = field(default_factory=dict)  # as the report that used it lists it
    source: Report | None = None
    is_repeat: bool = False  # its own chain is shown elsewhere in the diagram
    links: list["Link"] = field(default_factory=list)
    unrecorded: list[str] = field(default_factory=list)

    @property
    def is_corrected(self) -> bool:
        now = self.certificate
        listed = [self.stated[key] for key in ("certificate", "issuer", "date")]
        return bool(now.corrected_because) or listed != [now.number, now.issuer, str(now.date)]


@dataclass
class Chain:
    links: list[Link] = field(default_factory=list)
    unrecorded: list[str] = field(default_factory=list)  # where the chain breaks off


def chain_of(report: Report) -> Chain:
    """Each link is as its report froze it. It takes a few queries for each step of depth."""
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
    frozen = {
        part["sheet_id"]: part["standards"]
        for content in Report.objects.filter(pk__in=level).values_list("content", flat=True)
        for part in content["parts"]
    }
    added = []
    met: dict[int, list[int | None]] = defaultdict(list)
    for use in uses:
        if use.certificate_id not in met[use.sheet_id]:
            met[use.sheet_id].append(use.certificate_id)
        assert use.certificate, "a standard without a certificate stops submission"
        for user in users[use.sheet_id]:
            link = next((one for one in user.links if one.certificate == use.certificate), None)
            if link is None:
                link = Link(use.certificate, [], _as_listed(use, frozen[use.sheet_id], met))
                user.links.append(link)
                added.append(link)
            purpose = use.purpose.lower()
            if purpose not in (*link.purposes, "standard") and purpose not in _kind(
                use.certificate
            ):
                link.purposes.append(purpose)
    return added


def _as_listed(
    use: StandardUse, listed: list[dict[str, str]], met: dict[int, list[int | None]]
) -> dict[str, str]:
    """A report lists each certificate once, in the order of first use. An ID can be edited."""
    by_id = (one for one in listed if one["code"] == use.values.get("id"))
    return next(by_id, None) or listed[met[use.sheet_id].index(use.certificate_id)]


def _kind(certificate: Certificate) -> str:
    return certificate.standard.definition.label.lower()


def direct_uses(standard: Standard | Certificate, period: Period | None = None) -> Q:
    """Here and below, a certificate stands for its standard on the sheets that copied it."""
    used = Q(certificate=standard) if isinstance(standard, Certificate) else Q(standard=standard)
    return used & (Q(sheet__test_date__range=period) if period else Q())


def _parts_with(uses: Q) -> QuerySet[ReportPart]:
    return ReportPart.objects.filter(sheet__in=StandardUse.objects.filter(uses).values("sheet"))


def dependent_certificates(
    standard: Standard | Certificate, period: Period | None = None
) -> set[int]:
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
    standard: Standard | Certificate,
    period: Period | None = None,
    certificates: Collection[int] | None = None,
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
