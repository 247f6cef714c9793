"""The test of a retail fuel dispenser with a test measure (NBSIR 77-1214, 9.4)."""

import statistics
from typing import Any

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...physics.neck import in_divisions
from ...procedure import Procedure
from ...sheets import fields as f
from ..meters.steady import column
from . import meter_agreement, meter_checks
from .meter_checklists import BLENDING_DISPENSER, DISPENSER
from .meter_means import CAPTION, Means, draft_size
from .meter_sheet import FLOWS, PROVER_TERM, MeterRun, MeterSheet, UnitPrice
from .meter_slips import check_product_readings
from .plain_results import in_report_units
from .product import ProductTemperature
from .proving import Draft, Proving
from .sales import PRICE_LIMIT as PRICE_LIMIT
from .sales import Sale, Sold, price_check

SOURCE = "NBSIR 77-1214, 9.4"

Answers = BLENDING_DISPENSER.model()


class DispenserRun(MeterRun):
    indicated: f.PositiveVolume
    sale: Sale | None = None
    sale_other_face: Sale | None = None
    prover_temperature: ProductTemperature | None = None
    # On a blending dispenser, these win over the sheet's.
    grade: f.Text | None = None
    unit_price: UnitPrice | None = None


class DispenserSheet(MeterSheet):
    grade: f.Text | None = None
    unit_price: UnitPrice | None = None
    blended: bool = False
    already_wet: bool = False  # from the dispenser before this one
    checklist: Answers = Answers()  # type: ignore[valid-type]
    runs: f.SomeRows[DispenserRun]


def calculate(sheet: DispenserSheet, work: Worksheet) -> None:
    proving = Proving(sheet, sheet.prover.division.unit, SOURCE, work)
    work.state("Each draft went into a wetted, level test measure, after NBSIR 77-1214, 9.4.")
    drafts = [_draft(sheet, index, proving) for index in range(len(sheet.runs))]
    counted = [drafts[index] for index in work.counted(sheet.runs, 1, SOURCE)]
    for flow in FLOWS:
        if errors := [draft.error for draft in meter_checks.at_flow(counted, flow)]:
            mean = proving.error_value(f"Mean error at {flow} flow", statistics.fmean(errors))
            work.results[f"{flow}_error"] = in_report_units(mean, work)
    grades = _by_grade(sheet, counted)
    _write_means(grades, proving)
    meter_checks.describe(proving)
    meter_checks.check_runs(counted, {"normal": 2, "slow": 1}, proving)
    checks = _agreement(grades, proving) + _price_check(sheet, work)
    checks += meter_checks.totalizer_check(sheet, sum(run.indicated for run in sheet.runs), work)
    checklist = BLENDING_DISPENSER if _is_blending(sheet, len(grades), work) else DISPENSER
    proving.conclude(
        counted, meter_checks.report_checks(checks, checklist, sheet.checklist, proving)
    )
    meter_agreement.check_neck_places(counted, proving)
    check_product_readings(column(sheet.runs, "prover_temperature"), None, proving.sheet, work)
    _describe(sheet, work)


def _draft(sheet: DispenserSheet, index: int, proving: Proving) -> Draft:
    run = sheet.runs[index]
    reading = run.prover_temperature
    t = None if reading is None else proving.temperature(reading, index, "prover")
    volume = proving.volume(index, run, t)
    delivered = proving.delivered(index, "Delivered", volume)
    draft = proving.judge(index, run, volume, run.indicated)
    divisions = in_divisions(sheet.prover, run.scale_reading)
    row: dict[str, Any] = {
        "flow": run.flow,
        **({"grade": run.grade} if run.grade else {}),
        **proving.rate_cells(draft),
        "indicated": value("Indicated", run.indicated, proving.unit, places=proving.places - 1),
        "scale_reading": value("Scale reading", divisions, "", detail=True),
        "neck": proving.neck_value(index),
        **({} if reading is None else {"temperature": value("Product", t, reading.unit, places=1)}),
        "prover_volume": value("In the measure", volume, proving.unit, places=proving.places + 1),
        "delivered": delivered,
        "error": proving.error_value("Error", draft.error),
        "meter_factor": value("Meter factor", draft.meter_factor, "", places=5, detail=True),
    }
    proving.work.runs.append(row | proving.verdict_cells(draft))
    return draft


_Grades = dict[str, dict[str, list[Draft]]]


def _by_grade(sheet: DispenserSheet, drafts: list[Draft]) -> _Grades:
    """By grade, then by flow. A blend passes through other meters, so it is no repeat."""
    grades: _Grades = {}
    spellings: dict[str, str] = {}
    for flow in FLOWS:
        for draft in meter_checks.at_flow(drafts, flow):
            grade = sheet.runs[draft.position].grade or sheet.grade or ""
            grade = spellings.setdefault(grade.casefold(), grade)
            grades.setdefault(grade, {}).setdefault(flow, []).append(draft)
    return grades


def _write_means(grades: _Grades, proving: Proving) -> None:
    means = Means([drafts for flows in grades.values() for drafts in flows.values()], proving)
    proving.work.captions["flows"] = CAPTION
    proving.work.results["flows"] = [
        {"flow": flow}
        | ({"grade": grade} if len(grades) > 1 else {})
        | {"runs": value("Runs", len(drafts), ""), "draft": draft_size(drafts, proving)}
        | means.cells(drafts)
        for grade, flows in grades.items()
        for flow, drafts in flows.items()
    ]


def _agreement(grades: _Grades, proving: Proving) -> list[dict[str, str]]:
    named = {
        grade: {
            f"{flow} flow" + (f" of {grade}" if grade and len(grades) > 1 else ""): drafts
            for flow, drafts in flows.items()
        }
        for grade, flows in grades.items()
    }
    repeats = {name: drafts for flows in named.values() for name, drafts in flows.items()}
    checks = meter_agreement.check_repeatability(repeats, proving)
    return checks + [
        row for of in named.values() for row in meter_agreement.check_rates(of, proving)
    ]


def _is_blending(sheet: DispenserSheet, grades: int, work: Worksheet) -> bool:
    items = BLENDING_DISPENSER.sections["Blending"]
    if not (sheet.blended or any(getattr(sheet.checklist, key) for key in items)):
        return False
    work.condition("Dispenser", "For blended products")
    if grades < 2:
        cause = (
            "A blending dispenser meters each product by itself. Make drafts of its lowest and "
            "its highest grade at least, and name the grade of each."
        )
        work.finding("blends-not-covered", "runs", cause)
    return True


def _price_check(sheet: DispenserSheet, work: Worksheet) -> list[dict[str, str]]:
    sales = [
        Sold(index, key, sale, run.indicated, price)
        for index, run in enumerate(sheet.runs)
        for key in ("sale", "sale_other_face")
        if (sale := getattr(run, key)) is not None and not run.excluded
        if (price := run.unit_price or sheet.unit_price)
    ]
    if not sales:
        cause = "Enter the unit price and the amount of a sale, to check the computed price."
        work.finding("no-price-check", "unit_price", cause)
    return price_check(sales, SOURCE, work)


def _describe(sheet: DispenserSheet, work: Worksheet) -> None:
    work.captions["runs"] = "Drafts"
    if sheet.grade:
        work.condition("Product", sheet.grade)
    if not (sheet.wet_down or sheet.already_wet or sheet.runs[0].excluded):
        cause = "Record the draft that wetted the measure, or that it was still wet."
        work.finding("no-wet-down", "wet_down", cause)
    if all(run.prover_temperature is None for run in sheet.runs):
        work.state("Neither the measure nor the product is corrected for temperature.")
    else:
        work.state("Where its temperature was read, the measure's shell is corrected for it.")


PROCEDURES = [
    Procedure(
        "dispenser-test",
        "Retail dispenser test",
        SOURCE,
        DispenserSheet,
        calculate,
        report_title="Report of Dispenser Test",
        reports_runs=True,
        terms=(PROVER_TERM,),
    )
]
