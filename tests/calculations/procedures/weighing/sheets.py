"""Worked sheets to vary, and short ways to read what comes of them."""

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import lookup
from apps.records.examples import load_example


def example(name, changes=None):
    return changed(load_example(f"provers/{name}")["sheet"], changes)


def changed(sheet, changes):
    """The sheet, with `changes` by dotted path. None removes a key."""
    for path, new in (changes or {}).items():
        parent_path, _, key = path.rpartition(".")
        parent = lookup(sheet, parent_path) if parent_path else sheet
        key = int(key) if isinstance(parent, list) else key
        if new is None:
            del parent[key]
        else:
            parent[key] = new
    return sheet


def results(sheet):
    return calculate(sheet)["results"]


def codes(sheet):
    return {finding["code"] for finding in calculate(sheet)["findings"]}


def conditions(sheet):
    return {line["label"]: line["text"] for line in calculate(sheet)["conditions"]}


def terms(sheet, result):
    budgets = {budget["result"]: budget["terms"] for budget in calculate(sheet)["budget"]}
    return {term["name"]: term for term in budgets[f"results.{result}"]}


def refused(sheet):
    with pytest.raises(SheetError) as error:
        calculate(sheet)
    return [problem.field for problem in error.value.problems]
