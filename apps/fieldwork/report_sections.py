"""What fieldwork adds to a report: the site, the item's condition, and the meter's history."""

from collections.abc import Sequence
from dataclasses import asdict

from django.utils.timezone import localdate

from apps.calculations.outcome import Plot, Series
from apps.calculations.tables import Table
from apps.calculations.units import UNITS, in_unit
from apps.datasheets.models import DataSheet, State
from apps.reports.content import Content
from apps.reports.models import Report, ReportPart

from .inspections import Inspection, inspections_of
from .meter_rows import mean_error, signed, used_columns
from .models import ItemTolerance
from .tolerances import METER_TESTS, UNCONFIRMED

EARLIER_TESTS_SHOWN = 12
DAYS_OF_A_VISIT = 60
_TEMPLATE = "fieldwork/report_section.html"


def _add(
    content: Content,
    title: str,
    paragraphs: Sequence[str] = (),
    table: Table | None = None,
    plots: Sequence[Plot] = (),
) -> None:
    shown = {"paragraphs": list(paragraphs), "table": table and asdict(table), "plots": list(plots)}
    content["sections"].append({"template": _TEMPLATE, "title": title} | shown)


def add_site(content: Content, sheets: Sequence[DataSheet]) -> None:
    if tests := [sheet for sheet in sheets if sheet.procedure in METER_TESTS]:
        stated = dict.fromkeys(filter(None, (s.entries.get("site.location") for s in tests)))
        content["site"] = "; ".join(stated) or "Where the meter is installed"


def add_origin_of_tolerance(content: Content, sheets: Sequence[DataSheet]) -> None:
    if any(found["code"] == UNCONFIRMED for sheet in sheets for found in sheet.findings):
        doubt = "The laboratory had not confirmed the tolerance against its source."
        _add(content, "Source of the tolerance", [doubt])
    copied = ItemTolerance.objects.filter(item=sheets[0].item).first()
    if copied and any(s.entries.get("instrument.tolerance") == copied.tolerance for s in sheets):
        _add(content, "Source of the tolerance", [f"± {copied.tolerance}. {copied.origin}."])


def add_condition(content: Content, sheets: Sequence[DataSheet]) -> None:
    """Every inspection of this visit that is complete, or on which a supervisor decided."""
    of_the_visit = [
        one
        for one in reversed(inspections_of(sheets[0].item_id))
        if _is_of_the_visit(one, sheets[0])
        and (one.decision or one.sheet.state in (State.SUBMITTED, State.APPROVED))
    ]
    paragraphs, rows = [], []
    for one in of_the_visit:
        if one.sheet not in sheets:  # or else the report has all of it
            count = len(one.failed)
            found = f"It failed {count} of the checks." if count else "It failed no check."
            day = one.sheet.test_date
            paragraphs.append(f"The item was inspected on {day}, after NBSIR 77-1214, 7.1. {found}")
            rows += [[failure["item"], failure["note"]] for failure in one.failures]
        if made := one.decision:
            choice = "not to calibrate it" if one.is_refused else "to calibrate it"
            paragraphs.append(
                f"On {localdate(made.at)}, {made.person.name} decided {choice}: {made.reason}"
            )
    if paragraphs:
        table = Table("Checks that failed", ["Requirement", "What was found"], rows)
        _add(content, "Condition at inspection", paragraphs, table if rows else None)


def _is_of_the_visit(inspection: Inspection, sheet: DataSheet) -> bool:
    """Without a job, only the days around the test: an old inspection says nothing about now."""
    if inspection.sheet.job_id and sheet.job_id:
        return inspection.sheet.job_id == sheet.job_id
    inspected, tested = inspection.sheet.test_date, sheet.test_date
    return bool(inspected and tested and 0 <= (tested - inspected).days <= DAYS_OF_A_VISIT)


def add_meter_history(content: Content, sheets: Sequence[DataSheet]) -> None:
    own = [(sheet, content["number"]) for sheet in sheets if sheet.procedure in METER_TESTS]
    if not own:
        return
    content["has_history"] = True
    earlier = _earlier_tests(content, own[0][0])
    if not earlier:
        _add(content, "History of the meter", ["The laboratory has no earlier report on it."])
        return
    tests = [*earlier, *own]
    per_1000 = "" if own[0][0].procedure == "dispenser-test" else " per 1000"
    rows = [
        {
            "Date": str(sheet.test_date),
            "Report": number,
            "Stage": sheet.stage.lower(),
            f"Error{per_1000}, normal flow": signed(mean_error(sheet.outcome, "normal")),
            f"Error{per_1000}, slow flow": signed(mean_error(sheet.outcome, "slow")),
            "Meter factor": sheet.outcome["results"].get("meter_factor", {}).get("text", ""),
            "Verdict": sheet.outcome["verdict"] or "",
        }
        for sheet, number in tests
    ]
    table = Table("Mean errors of each test", *used_columns(rows))
    _add(content, "History of the meter", (), table, _plots([s for s, _ in tests], per_1000))


def _earlier_tests(content: Content, sheet: DataSheet) -> list[tuple[DataSheet, str]]:
    """Oldest first, and only from reports of this customer that still stand."""
    replaced = (content.get("amendment") or {}).get("replaces", "")
    reports = Report.objects.standing().filter(item=sheet.item, customer=content["customer"]["id"])
    parts = (
        ReportPart.objects.filter(
            report__in=reports.exclude(number=replaced),
            sheet__procedure=sheet.procedure,
            sheet__test_date__lte=sheet.test_date,
        )
        .select_related("sheet", "report")
        .defer("report__pdf", "report__content")
        .order_by("-sheet__test_date", "-report_id", "-position")
    )
    return [(part.sheet, part.report.number) for part in parts[:EARLIER_TESTS_SHOWN]][::-1]


def _plots(sheets: list[DataSheet], per_1000: str) -> list[Plot]:
    series, unit = [], None
    for flow in ("normal", "slow"):
        errors = [(s, error) for s in sheets if (error := mean_error(s.outcome, flow))]
        if errors:
            unit = errors[-1][1]["unit"] if unit is None else unit
            y = [in_unit(UNITS[error["unit"]].to_si(error["value"]), unit) for _, error in errors]
            x = [str(sheet.test_date) for sheet, _ in errors]
            series.append(Series(label=f"{flow.capitalize()} flow", style="both", x=x, y=y))
    plot: Plot = {
        "title": "Mean error over time",
        "x_label": "Date of test",
        "y_label": f"Error{per_1000 or f' ({unit})'}",
        "series": series,
        "levels": [{"label": "No error", "y": 0, "style": "centre"}],
    }
    return [plot] if series else []
