"""The summary of a job's meters, after NBSIR 77-1214, Exhibit 7 and Figure 25."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import cast

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import Outcome
from apps.calculations.outcomes.tables import Table, result_tables, value_text
from apps.calculations.sheets.sheet import SHEET_FORMAT
from apps.calculations.values.numerals import DecimalMark
from apps.datasheets.models import DataSheet, State
from apps.datasheets.to_sheet import to_sheet
from apps.instruments.models import Job
from apps.reports.models import Report
from apps.reports.stated import stated_outcome

from .meter_rows import counted_runs, mean_error, signed, used_columns
from .models import METER_KINDS
from .tolerances import METER_TESTS


@dataclass(frozen=True)
class Test:
    sheet: DataSheet
    outcome: Outcome | None  # None while a draft cannot be calculated
    report: str  # the number of the report that stands, if there is one

    @property
    def verdict(self) -> str:
        return (self.outcome and self.outcome["verdict"]) or "no verdict"


@dataclass
class Summary:
    tests: list[Test]
    untested: list[str]
    tables: list[Table] = field(default_factory=list)

    @property
    def is_final(self) -> bool:
        return all(test.report for test in self.tests)

    @property
    def locations(self) -> str:
        stated = (test.sheet.entries.get("site.location") for test in self.tests)
        return "; ".join(dict.fromkeys(filter(None, stated)))

    @property
    def count(self) -> str:
        """Each meter once, by its last test, as in “3 tested: 2 pass, 1 fail”."""
        verdicts = Counter({test.sheet.item_id: test.verdict for test in self.tests}.values())
        each = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
        return f"{verdicts.total()} tested: {each}" if verdicts else "None tested"


def summary_of(job: Job) -> Summary:
    tests = _tests(job)
    tested = {test.sheet.item_id for test in tests}
    meters = job.items.filter(kind__in=METER_KINDS).order_by("id")
    summary = Summary(tests, [item.serial for item in meters if item.pk not in tested])
    for kind, caption, row_of in (
        ("dispenser", "Dispensers: delivered less indicated volume", _dispenser_cells),
        ("rack-meter", "Loading-rack meters: error per 1000", _rack_cells),
    ):
        of_kind = [test for test in tests if METER_TESTS[test.sheet.procedure] == kind]
        if rows := [_row(test, row_of(test.outcome)) for test in of_kind]:
            summary.tables.append(Table(caption, *used_columns(rows)))
    summary.tables += _vapor_comparison(tests)
    return summary


def _tests(job: Job) -> list[Test]:
    """By meter, and as found before as left. A sheet whose report no longer stands is left out."""
    sheets = job.sheets.filter(procedure__in=METER_TESTS).exclude(state=State.DISCARDED)
    reports = Report.objects.standing().filter(job=job).values_list("number", "content")
    issued = {
        part["sheet_id"]: (stated_outcome(part), number)
        for number, content in reports
        for part in content["parts"]
    }
    tests = [
        Test(sheet, *issued.get(sheet.pk) or (_outcome(sheet), ""))
        for sheet in sheets.select_related("item").order_by("item_id", "test_date", "id")
        if sheet.state != State.APPROVED or sheet.pk in issued
    ]
    return sorted(
        tests, key=lambda t: (t.sheet.item_id, str(t.sheet.test_date), t.sheet.stage == "As left")
    )


def _outcome(sheet: DataSheet) -> Outcome | None:
    if sheet.outcome is not None:
        return dict(sheet.outcome)
    conversion = to_sheet(sheet.bound(), cast(DecimalMark, sheet.decimal_mark))
    with suppress(SheetError):
        return None if conversion.problems else calculate(conversion.sheet)
    return None


def _row(test: Test, errors: dict[str, str]) -> dict[str, str]:
    entries = test.sheet.entries
    return {
        "Meter": test.sheet.item.serial,
        "Product": entries.get("grade") or entries.get("product.name", ""),
        "Date": str(test.sheet.test_date or ""),
        "Stage": test.sheet.stage.lower(),
        "Standard": entries.get("prover.id", ""),
        **errors,
        "Verdict": test.verdict,
        "Report": test.report or f"none: {test.sheet.state}",
    }


def _dispenser_cells(outcome: Outcome | None) -> dict[str, str]:
    if outcome is None:
        return dict.fromkeys(("Normal drafts", "Average", "Slow flow", "Tolerance, ±"), "")
    normal, slow = (counted_runs(outcome, flow) for flow in ("normal", "slow"))
    limits = [value_text(run["tolerance"]) for run in (*normal, *slow) if "tolerance" in run]
    return {
        "Normal drafts": ", ".join(signed(run["error"], unit=False) for run in normal),
        "Average": signed(mean_error(outcome, "normal")),
        "Slow flow": ", ".join(signed(run["error"]) for run in slow),
        "Tolerance, ±": ", ".join(dict.fromkeys(limits)),
    }


def _rack_cells(outcome: Outcome | None) -> dict[str, str]:
    flows = ("normal", "intermediate", "slow")
    factor = outcome and outcome["results"].get("meter_factor")
    cells = {f.capitalize(): signed(mean_error(outcome, f)) if outcome else "" for f in flows}
    return cells | {"Meter factor": factor["text"] if factor else ""}


def _vapor_comparison(tests: list[Test]) -> list[Table]:
    meters = {
        test.sheet.item_id: {"name": test.sheet.item.serial}
        | {key: test.outcome["results"][key]["value"] for key in ("with_return", "without_return")}
        for test in tests
        if test.outcome and "vapor_difference" in test.outcome["results"]
    }
    if not meters:
        return []
    sheet = {"format": SHEET_FORMAT, "procedure": "vapor-return", "meters": list(meters.values())}
    outcome = calculate(sheet)
    table, mean = result_tables(outcome)[0], outcome["results"]["vapor_difference"]["text"]
    caption = "With and without vapor return: error per 1000"
    return [Table(caption, table.heads, table.rows, footer=f"The mean difference is {mean}.")]
