"""Altering an example, and reading what comes of it."""

import copy

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import lookup
from apps.records.examples import load_example


def sheet(name, changes=None):
    """The example's sheet with `changes` at their dotted paths. None removes a key."""
    document = copy.deepcopy(load_example(f"field/{name}")["sheet"])
    for path, new in (changes or {}).items():
        parent, _, key = path.rpartition(".")
        node = lookup(document, parent) if parent else document
        if new is None:
            del node[int(key) if key.isdigit() else key]
        else:
            node[key] = new
    return document


def outcome(name, changes=None):
    return calculate(sheet(name, changes))


def codes(calculated):
    return {found["code"]: found["severity"] for found in calculated["findings"]}


def refusal(name, changes):
    with pytest.raises(SheetError) as error:
        outcome(name, changes)
    return {problem.field: problem.cause for problem in error.value.problems}
