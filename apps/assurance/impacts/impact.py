"""Recalculate every report that rests on a standard, with the values that it was found to have.

Reports are taken in the order of issue. An in-house certificate is older than every report that
uses it, so its corrected values are known in time. Nothing here writes to a report.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from apps.calculations.errors import SheetError
from apps.calculations.outcomes.differences import outcome_differences
from apps.calculations.outcomes.outcome import Outcome, lookup
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import with_unit
from apps.datasheets.models import Certificate, StandardUse
from apps.reports.models import Report, ReportPart
from apps.reports.stated import stated_outcome
from apps.standards.kind import with_standard_uncertainty
from apps.standards.models import Standard

from ..doubts import open_doubts, raise_doubts
from ..frozen_reports import as_issued, as_stated, batches_of_ids
from ..models import AffectedReport, Doubt, ImpactAnalysis
from ..shifts import Shift, flips_between, is_the_same, moves, shifts_between
from .traceability import Period, dependent_certificates, dependent_reports, direct_uses

Values = Mapping[str, str]

SECONDS_IN_A_REQUEST = 5
OF_THE_UNCERTAINTY = ("expanded_uncertainty", "k", "dof", "u")

# Worst first
FLIPS, NEEDS_A_PERSON, BEYOND_U, MOVES_WITHOUT_U, WITHIN_U, UNMOVED = range(6)


@dataclass
class Affected:
    report_id: int
    through: list[str] = field(default_factory=list)
    shifts: list[Shift] = field(default_factory=list)
    flips: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # why its shifts may not be the whole story

    @property
    def share(self) -> float | None:
        return max((s["share"] for s in self.shifts if s["share"] is not None), default=None)

    @property
    def rank(self) -> int:
        if self.flips or self.doubts:
            return FLIPS if self.flips else NEEDS_A_PERSON
        if not any(map(moves, self.shifts)):
            return UNMOVED
        if not self.share:
            return MOVES_WITHOUT_U
        return BEYOND_U if self.share > 1 else WITHIN_U


class Corrected(TypedDict):
    values: Values
    is_in_doubt: bool


class Recalculation:
    """`corrected` holds, by id, what in-house certificates should have said."""

    def __init__(
        self,
        standard: Standard | Certificate,
        as_found: Values,
        period: Period,
        corrected: dict[str, Corrected] | None = None,
    ) -> None:
        self.standard, self.as_found, self.period = standard, as_found, period
        self.corrected = {} if corrected is None else corrected

    def reports(self, after: int = 0) -> Iterator[Affected]:
        certificates = dependent_certificates(self.standard, self.period)
        touched = direct_uses(self.standard, self.period) | Q(certificate__in=certificates)
        dependent = dependent_reports(self.standard, self.period, certificates)
        for ids in batches_of_ids(dependent.filter(pk__gt=after)):
            parts = ReportPart.objects.filter(report__in=ids)
            uses: dict[int, list[dict[str, Any]]] = defaultdict(list)
            sheets = list(parts.values_list("sheet", flat=True))
            for use in StandardUse.objects.filter(touched, sheet__in=sheets).values(*_OF_A_USE):
                uses[use["sheet"]].append(use)
            made = {
                row["report"]: row
                for row in parts.filter(certificate__isnull=False).values(*_OF_A_CERTIFICATE)
            }
            contents = Report.objects.filter(pk__in=ids).order_by("pk").values_list("pk", "content")
            for report_id, content in contents:
                yield self._report(report_id, content["parts"], uses, made.get(report_id))

    def _report(
        self,
        report_id: int,
        parts: list[dict[str, Any]],
        uses: Mapping[int, list[dict[str, Any]]],
        certificate: dict[str, Any] | None,
    ) -> Affected:
        affected = Affected(report_id)
        outcomes = []
        for part in parts:
            name = part["stage"] or part["outcome"]["procedure"]["title"]
            prefix = f"{name}: " if len(parts) > 1 else ""
            outcomes.append(self._part(part, uses.get(part["sheet_id"], []), prefix, affected))
        affected.shifts.sort(key=lambda shift: -(shift["share"] or 0))
        if certificate:
            self.corrected[str(certificate["certificate"])] = Corrected(
                values=_certificate_values(certificate, parts, outcomes),
                is_in_doubt=bool(affected.doubts),
            )
        return affected

    def _part(
        self, part: dict[str, Any], uses: list[dict[str, Any]], prefix: str, affected: Affected
    ) -> Outcome:
        old = stated_outcome(part)
        if not uses:
            return old
        changes = [(use, self._values_for(use, affected)) for use in uses]
        hidden = []
        try:
            # Both sides on this processor and by one calculation, so a shift is the standard's.
            new = as_issued(part)
            if not any(outcome_differences(part["outcome"], new)):
                old = as_stated(part, new)
            for use, values in changes:  # one by one, or one's effect would cover another's lack
                if taken := values.keys() & use["paths"].values():
                    _put_values(part["sheet"], use["paths"], values)
                    before, new = new, as_issued(part)
                    if taken.difference(OF_THE_UNCERTAINTY) and is_the_same(before, new):
                        hidden.append(use["standard__code"])
            new = as_stated(part, new)
        except SheetError as error:
            affected.doubts.append(f"{prefix}It cannot be recalculated. {error}")
            return old
        except LookupError as error:
            affected.doubts.append(f"{prefix}It cannot be recalculated: it has no {error}.")
            return old
        for code in hidden:
            cause = f"The new value of {code} changes nothing here, so a value typed on the sheet"
            _doubt(affected, f"{prefix}{cause} may win. Judge the effect yourself.")
        affected.shifts += shifts_between(old, new, prefix)
        affected.flips += flips_between(old, new, prefix)
        return new

    def _values_for(self, use: dict[str, Any], affected: Affected) -> Values:
        """Those of the values on the sheet that should have been others."""
        code, (first, last) = use["standard__code"], self.period
        changed: dict[str, str] = {}
        if str(use["certificate"]) in self.corrected:
            if code not in affected.through:
                affected.through.append(code)
            corrected = self.corrected[str(use["certificate"])]
            if corrected["is_in_doubt"]:
                _doubt(affected, f"The effect on the certificate of {code} is not fully known.")
            changed |= corrected["values"]
        used = use["certificate" if isinstance(self.standard, Certificate) else "standard"]
        if used == self.standard.pk and first <= use["sheet__test_date"] <= last:
            changed |= self.as_found
            keys = {*self.as_found, *(["u"] if self.as_found.keys() & OF_THE_UNCERTAINTY else ())}
            is_taken = keys.intersection(use["paths"].values())
            if not is_taken or self.as_found.keys() - use["values"].keys():
                cause = f"The sheet used {code}, and its calculation takes no such value from it."
                _doubt(affected, f"{cause} Judge the effect yourself.")
        values = with_standard_uncertainty(use["values"] | changed)
        return {key: text for key, text in values.items() if _differs(text, use["values"].get(key))}


_OF_A_USE = (
    *("sheet", "sheet__test_date", "standard", "standard__code"),
    *("certificate", "values", "paths"),
)
_OF_A_CERTIFICATE = ("report", "position", "certificate", "certificate__values")


def _differs(text: str, copied: str | None) -> bool:
    """0.012 g is 12 mg."""
    if text == copied or not text or copied is None:
        return text != copied
    try:
        return not math.isclose(parse_quantity(text), parse_quantity(copied), rel_tol=1e-14)
    except UnreadableError:
        return True


def _doubt(affected: Affected, words: str) -> None:
    if words not in affected.doubts:
        affected.doubts.append(words)


def _put_values(document: dict[str, Any], paths: Values, values: Values) -> None:
    """Raises LookupError where the frozen sheet lacks a place that the standard filled."""
    for path, key in paths.items():
        if key in values and not path.startswith("_"):
            lookup(document, path)
            parent_path, _, last = path.rpartition(".")
            parent: Any = lookup(document, parent_path) if parent_path else document
            parent[int(last) if isinstance(parent, list) else last] = values[key]


def _certificate_values(
    certificate: dict[str, Any], parts: list[dict[str, Any]], outcomes: list[Outcome]
) -> Values:
    """Each value, from the recalculation of the sheet that gave it."""
    source = certificate["position"]
    order = [source, *reversed(range(len(parts)))]
    values = {}
    for key, text in certificate["certificate__values"].items():
        givers = (i for i in order if stated_outcome(parts[i])["certificate"].get(key) == text)
        values[key] = outcomes[next(givers, source)]["certificate"].get(key, "")
    return values


def affected_reports(standard: Standard, as_found: Values, period: Period) -> Iterator[Affected]:
    """Each dependent report in the order of issue, recalculated. It stores nothing."""
    return Recalculation(standard, as_found, period).reports()


@transaction.atomic
def advance(analysis: ImpactAnalysis, seconds: float = float("inf")) -> ImpactAnalysis:
    """Go on with a stored analysis for about `seconds`, so that no request runs too long."""
    analysis = ImpactAnalysis.objects.select_for_update().get(pk=analysis.pk)
    if analysis.finished_at:
        return analysis
    period, end = (analysis.first, analysis.last), time.monotonic() + seconds
    work = Recalculation(
        analysis.certificate or analysis.standard, analysis.as_found, period, analysis.corrected
    )
    rows = []
    for affected in work.reports(after=analysis.reached):
        rows.append(_row(analysis, affected))
        analysis.reached = affected.report_id
        if len(rows) == 200:
            _store(analysis, rows)
            rows = []
        if time.monotonic() >= end:
            break
    else:
        analysis.finished_at = timezone.now()
    _store(analysis, rows)
    analysis.save()
    return analysis


def doubt_key(analysis: ImpactAnalysis) -> str:
    return f"impact analysis {analysis.pk}"


def _store(analysis: ImpactAnalysis, rows: list[AffectedReport]) -> None:
    """A corrected certificate has flagged all its reports. Otherwise U is the threshold."""
    AffectedReport.objects.bulk_create(rows)
    shown = {row.report_id: row for row in rows if analysis.certificate_id or row.rank < WITHIN_U}
    cause = f"{analysis} found that the error of {analysis.standard.code} bears on this report."
    raise_doubts(Report.objects.filter(pk__in=shown), doubt_key(analysis), cause)
    doubts = list(open_doubts(doubt_key(analysis)).filter(report__in=shown).select_for_update())
    for doubt in doubts:
        row = shown[doubt.report_id]
        doubt.cause, doubt.flips = f"{doubt.cause} {row.remark}".strip(), row.flips
        doubt.values = [
            [s["name"], with_unit(s["old_text"], s["unit"]), with_unit(s["new_text"], s["unit"])]
            for s in row.shifts
        ]
    Doubt.objects.bulk_update(doubts, ["cause", "flips", "values"])


def _row(analysis: ImpactAnalysis, affected: Affected) -> AffectedReport:
    return AffectedReport(
        analysis=analysis,
        report_id=affected.report_id,
        through=", ".join(affected.through),
        shifts=affected.shifts,
        flips=affected.flips,
        remark=" ".join(affected.doubts),
        share=affected.share,
        rank=affected.rank,
    )
