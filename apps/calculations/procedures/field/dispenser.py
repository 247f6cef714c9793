"""The test of a retail fuel dispenser with a test measure (NBSIR 77-1214, 9.4)."""

import statistics
from typing import Annotated, Any

from pydantic import Field

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...uncertainty.uncertain import value_of
from ...values.limits import exceeds
from ...values.rounding import fixed, significant
from . import meter_checks
from .meter_checklists import DISPENSER
from .meter_sheet import FLOWS, MeterRun, MeterSheet, UnitPrice
from .plain_results import in_report_units
from .product import ProductTemperature
from .proving import Draft, Proving

SOURCE = "NBSIR 77-1214, 9.4"
PRICE_LIMIT = 0.01

Answers = DISPENSER.model()
Sale = Annotated[f.Number, Field(ge=0)]


class DispenserRun(MeterRun):
    indicated: f.PositiveVolume
    sale: Sale | None = None
    sale_other_face: Sale | None = None
    prover_temperature: ProductTemperature | None = None


class DispenserSheet(MeterSheet):
    grade: f.Text | None = None
    unit_price: UnitPrice | None = None
    already_wet: bool = False  # from the dispenser before this one
    checklist: Answers = Answers()  # type: ignore[valid-type]
    runs: f.SomeRows[DispenserRun]


def calculate(sheet: DispenserSheet, work: Worksheet) -> None:
    proving = Proving(sheet, sheet.prover.division.unit, SOURCE, work)
    work.state("Each draft went into a wetted, level test measure, after NBSIR 77-1214, 9.4.")
    drafts = [_draft(index, run, proving) for index, run in enumerate(sheet.runs)]
    counted = [drafts[index] for index in work.counted(sheet.runs, 1, SOURCE)]
    for flow in FLOWS:
        if errors := [draft.error for draft in meter_checks.at_flow(counted, flow)]:
            mean = proving.error_value(f"Mean error at {flow} flow", statistics.fmean(errors))
            work.results[f"{flow}_error"] = in_report_units(mean, work)
    meter_checks.describe(proving)
    meter_checks.check_runs(counted, {"normal": 2, "slow": 1}, proving)
    checks = _price_check(sheet, work)
    checks += meter_checks.totalizer_check(sheet, sum(run.indicated for run in sheet.runs), work)
    proving.conclude(
        counted, meter_checks.report_checks(checks, DISPENSER, sheet.checklist, proving)
    )
    _describe(sheet, work)


def _draft(index: int, run: DispenserRun, proving: Proving) -> Draft:
    reading = run.prover_temperature
    t = None if reading is None else proving.temperature(reading, index, "prover")
    volume = proving.volume(index, run, t)
    delivered = proving.delivered(index, "Delivered", volume)
    draft = proving.judge(index, run, value_of(volume), run.indicated)
    row: dict[str, Any] = {
        "flow": run.flow,
        **proving.rate_cells(draft),
        "indicated": value("Indicated", run.indicated, proving.unit, places=proving.places - 1),
        "scale_reading": value("Scale reading", run.scale_reading, ""),
        "delivered": delivered,
        "error": proving.error_value("Error", draft.error),
        "meter_factor": value("Meter factor", draft.meter_factor, "", places=5, detail=True),
    }
    proving.work.runs.append(row | proving.verdict_cells(draft))
    return draft


def _price_check(sheet: DispenserSheet, work: Worksheet) -> list[dict[str, str]]:
    price = sheet.unit_price
    sales = [
        (index, run, key, sale)
        for index, run in enumerate(sheet.runs)
        for key in ("sale", "sale_other_face")
        if (sale := getattr(run, key)) is not None and not run.excluded
    ]
    if price is None or not sales:
        cause = "Enter the unit price and the amount of a sale, to check the computed price."
        work.finding("no-price-check", "unit_price", cause)
        return []
    work.condition("Unit price", price.text)
    wrong = []
    for index, run, key, sale in sales:
        due, numbers = run.indicated * price, f"{run.indicated.text} × {price.text}"
        shows = significant(sale) if round(sale, 2) != sale else fixed(sale, 2)
        title = f"Amount due in run {index + 1}, where the dispenser shows {shows}"
        work.step("Price", title, "A = R p", numbers, significant(due), SOURCE)
        if exceeds(abs(sale - due), PRICE_LIMIT):
            cause = f"The sale shows {shows}, and {numbers} is {fixed(due, 3)}."
            work.finding("price-mismatch", f"runs.{index}.{key}", cause)
            wrong.append(f"Run {index + 1}: {cause}")
    found = " ".join(wrong) or f"Each sale is within {PRICE_LIMIT} of volume × price."
    return [{"check": "Computed price", "result": "fail" if wrong else "pass", "found": found}]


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
    )
]
