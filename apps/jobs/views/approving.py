"""A job's review. The password is given once, and the browser then asks for one report at a time.

So each report is a transaction of its own, no request runs long, and a failure stops no other.
"""

import datetime
from typing import Any

from django.core import signing
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST
from pydantic import BaseModel, ValidationError

from apps.datasheets.models import DataSheet, State
from apps.datasheets.unexplained import approvers_findings
from apps.instruments.models import Job
from apps.records.access import SUPERVISORS, Refused, Request, allow, refuse_if
from apps.reports.approval import approve
from apps.reports.grouping import in_report_order, sheets_for_report
from apps.reports.guards import report_of
from apps.reports.models import Amendment
from apps.reports.objections import draft_content, objections_to
from apps.reports.stated import main_result_text, stated_outcome
from apps.reports.views.confirming import confirm_password, needs_password
from apps.reports.views.review import records_digest
from apps.setups.choosing import revision_of
from apps.setups.values import departures

GOOD_FOR = datetime.timedelta(minutes=30)


class Ticked(BaseModel):
    """One report as the supervisor saw it."""

    versions: dict[int, int]
    seen: str


def _groups(job: Job) -> list[list[DataSheet]]:
    groups: list[list[DataSheet]] = []
    for sheet in job.sheets.filter(state=State.SUBMITTED).order_by("item_id", "id"):
        if not any(sheet in group for group in groups) and not Amendment.of_sheets([sheet.pk]):
            groups.append(sheets_for_report(sheet))
    return groups


def _part(sheet: DataSheet, frozen: dict[str, Any] | None) -> dict[str, Any]:
    outcome, revision = stated_outcome(frozen) if frozen else sheet.outcome, revision_of(sheet)
    answered = [f for f in sheet.findings if f["severity"] != "warning" or "reason" in f]
    return {
        "sheet": sheet,
        "outcome": outcome,
        "result": main_result_text(outcome),
        "findings": answered + approvers_findings(sheet),
        "revision": revision,
        "departures": departures(sheet, revision) if revision else [],
    }


def _row(sheets: list[DataSheet], request: Request) -> dict[str, Any]:
    objections = objections_to(sheets, request.user)
    draft, versions = objections.draft, {sheet.pk: sheet.version for sheet in sheets}
    frozen = draft["parts"] if draft else [None] * len(sheets)
    may_tick = draft and not (objections.reasons or objections.apart)
    return {
        "first": sheets[0],
        "parts": [_part(sheet, part) for sheet, part in zip(sheets, frozen, strict=True)],
        "objections": objections,
        "tick": draft
        and may_tick
        and Ticked(versions=versions, seen=records_digest(draft)).model_dump_json(),
    }


def _salt(request: Request, job_id: int) -> str:
    """A permit is for this login alone, and ends with it."""
    return f"approval:{request.user.pk}:{request.session.session_key}:{job_id}"


@allow(SUPERVISORS)
def review(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.select_related("customer"), pk=job_id)
    if request.method == "POST":
        return _permits(request, job)
    rows = [_row(sheets, request) for sheets in _groups(job)]
    cautions = [set(row["objections"].cautions) for row in rows]
    shared = set.intersection(*cautions) if cautions else set()
    context = {"job": job, "rows": rows, "shared": sorted(shared)}
    return render(
        request, "jobs/review.html", context | {"needs_password": needs_password(request)}
    )


def _permits(request: Request, job: Job) -> HttpResponse:
    try:
        ticked = [Ticked.model_validate_json(text) for text in request.POST.getlist("report")]
        refuse_if(None if ticked else "Tick the reports that you approve.")
        confirm_password(request)
    except ValidationError:
        return JsonResponse({"message": "These are not the reports of a review."}, status=400)
    except Refused as refusal:
        return JsonResponse({"message": str(refusal)}, status=400)
    salt = _salt(request, job.pk)
    return JsonResponse({"permits": [signing.dumps(one.model_dump(), salt=salt) for one in ticked]})


@allow(SUPERVISORS)
@require_POST
def approve_one(request: Request, job_id: int) -> HttpResponse:
    try:
        permit = request.POST.get("permit", "")
        ticked = Ticked(**signing.loads(permit, salt=_salt(request, job_id), max_age=GOOD_FOR))
    except signing.BadSignature:
        return JsonResponse({"message": "Your password is needed again."}, status=400)
    of_the_job = DataSheet.objects.filter(job=job_id, pk__in=ticked.versions)
    sheets = in_report_order(of_the_job)
    try:
        is_whole = sheets and len(sheets) == len(ticked.versions)
        refuse_if(None if is_whole else "These sheets are no longer in this job.")
        is_waiting = all(sheet.state == State.SUBMITTED for sheet in sheets)
        if is_waiting and ticked.seen != records_digest(draft_content(sheets, request.user)):
            raise Refused("The records changed after you opened the page. Look at them again.")
        report = approve(ticked.versions, request.user)
    except Refused as refusal:
        # A request that is sent again, because its answer was lost, finds its report.
        issued = [report_of(sheet) for sheet in of_the_job.all()]
        if len(set(issued)) != 1 or issued[0] is None:
            return JsonResponse({"message": str(refusal)}, status=409)
        report = issued[0]
    return JsonResponse({"number": report.number, "url": report.get_absolute_url()})
