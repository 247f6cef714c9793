"""`volcal calculate`: one sheet file in, its outcome out. It needs no database and no Django."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path

from apps.calculations.engine import calculate
from apps.calculations.errors import Problem, SheetError
from apps.calculations.outcomes.plain_text import table_lines, worked_text
from apps.calculations.sheets.sheet_file import MAX_SHEET_BYTES, read_sheet
from apps.calculations.uncertainty.monte_carlo import comparison_table, confirm_intervals


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="volcal calculate", description="Calculate a sheet file.")
    parser.add_argument("file", help="a data sheet in JSON, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print the outcome as JSON")
    parser.add_argument(
        "--monte-carlo", action="store_true", help="check each interval by JCGM 101"
    )
    options = parser.parse_args(arguments)
    try:
        document = read_sheet(_content(options.file))
        outcome = calculate(document)
        checks = confirm_intervals(document) if options.monte_carlo else []
    except SheetError as error:
        if options.json:
            print(json.dumps({"errors": [problem.as_json() for problem in error.problems]}))
        else:
            print("\n".join(problem.message for problem in error.problems), file=sys.stderr)
        return 2
    if options.json:
        if options.monte_carlo:
            outcome["monte_carlo"] = [asdict(c) | {"confirmed": c.confirmed} for c in checks]
        print(json.dumps(outcome, ensure_ascii=False, indent=1))
        return 0
    print(worked_text(outcome))
    if checks:
        table = comparison_table(checks)
        print("\n".join(table_lines(table, table.caption)))
    return 0


def _content(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(MAX_SHEET_BYTES + 1)
    except OSError as error:
        raise SheetError(Problem("", f"Cannot read {name}: {error.strerror}.")) from None
