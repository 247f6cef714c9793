"""A certificate that is corrected or lost puts the reports that rest on it in doubt."""

import uuid

from django.db.models import Max, Min, QuerySet
from django.urls import reverse

from apps.accounts.models import Person
from apps.reports.models import Report
from apps.standards.correcting import Changed
from apps.standards.models import Certificate

from ..doubts import raise_doubts
from ..models import ImpactAnalysis
from .impact import SECONDS_IN_A_REQUEST, advance, doubt_key
from .traceability import dependent_reports


def follow_correction(certificate: Certificate, changes: list[Changed], person: Person) -> str:
    """The reports are flagged at once, however long the analysis takes."""
    listed = "; ".join(f"{c.label}: {c.was or 'none'} became {c.now or 'none'}" for c in changes)
    cause = (
        f"{person.name} changed {certificate} of {certificate.standard.code}. {listed}. "
        f"Reason: {certificate.corrected_because}"
    )
    keys = {value.key for value in certificate.standard.definition.values}
    changed = {change.key for change in changes}
    if not changed & keys:
        # Only the reports that cite it print its number and dates.
        depth = None if "voided" in changed else ()
        raise_doubts(dependent_reports(certificate, certificates=depth), uuid.uuid4().hex, cause)
        return reverse("doubts")
    uses = certificate.uses.filter(sheet__state="approved")
    copies = list(uses.order_by().values_list("values", flat=True).distinct())
    # An earlier correction is still no part of the sheets that were issued before it.
    earlier = {
        key
        for key in keys - certificate.later_values.keys()
        if any(copy.get(key) != certificate.values.get(key) for copy in copies)
    }
    analysis = ImpactAnalysis.objects.create(
        standard=certificate.standard,
        certificate=certificate,
        as_found={key: certificate.values.get(key, "") for key in (changed & keys) | earlier},
        remarks=cause[:2000],
        started_by=person,
        **uses.aggregate(first=Min("sheet__test_date"), last=Max("sheet__test_date")),
    )
    raise_doubts(dependent_reports(certificate), doubt_key(analysis), cause)
    return advance(analysis, SECONDS_IN_A_REQUEST).get_absolute_url()


def follow_withdrawal(report: Report) -> None:
    for certificate in _given_by(report):
        cause = f"{report}, the certificate of {certificate.standard.code}, was withdrawn."
        raise_doubts(dependent_reports(certificate), f"withdrawal of {report.pk}", cause)


def follow_amendment(report: Report) -> None:
    """An amendment that leaves the certificate's values alone bears on no other report."""
    if report.replaces_id is None:
        return
    new = Certificate.objects.filter(source__report=report).first()
    last = Certificate.objects.filter(source__report=report.replaces_id).first()
    if last and (new is None or new.values != last.values):
        for old in _given_by(report).exclude(source__report=report):
            cause = f"{report} changed the values of {old} of {old.standard.code}."
            raise_doubts(dependent_reports(old), f"amendment {report.pk}", cause)


def _given_by(report: Report) -> QuerySet[Certificate]:
    """By any issue of it: reports may rest on one that a harmless amendment has replaced."""
    issues = {"source__report__series": report.series, "source__report__sequence": report.sequence}
    return Certificate.objects.filter(**issues).select_related("standard")
