"""The gas examples, and changed copies of them."""

import copy

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import lookup
from apps.records.examples import example_names, load_example

NAMES = [name.removeprefix("gas/") for name in example_names() if name.startswith("gas/")]


def sheet(name, changes=None):
    """`changes` go by dotted path. None takes a key out."""
    document = copy.deepcopy(load_example(f"gas/{name}")["sheet"])
    for path, new in (changes or {}).items():
        *parents, key = path.split(".")
        node = document
        for parent in parents:
            node = node[int(parent)] if isinstance(node, list) else node.setdefault(parent, {})
        node[int(key) if isinstance(node, list) else key] = copy.deepcopy(new)
    return document


def outcome(name, changes=None):
    return calculate(sheet(name, changes))


def result(name, path, changes=None):
    return lookup(outcome(name, changes), path)["value"]


def refusals(name, changes):
    with pytest.raises(SheetError) as error:
        outcome(name, changes)
    return {problem.field: problem.cause for problem in error.value.problems}
