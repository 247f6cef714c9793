"""Whatever stands in a sheet, the answer is an outcome or a clear error, and never a crash."""

import copy
import json
import random

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import lookup
from apps.calculations.outcomes.plain_text import worked_text
from apps.records.examples import example_names, load_example

ODD_VALUES = [
    None,
    "",
    "x",
    [],
    {},
    [[]],
    True,
    0,
    -1,
    1e300,
    float("nan"),
    10**400,
    "\0",
    "\ud800",
]
SHEETS = {name: load_example(name)["sheet"] for name in example_names() if "typing/" not in name}


def paths(node, path=""):
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield path, key
            yield from paths(child, f"{path}.{key}" if path else str(key))


def odd_versions(original):
    unit = original.partition(" ")[2] if isinstance(original, str) else ""
    return [*ODD_VALUES, *(f"{number} {unit}" for number in ("0", "-5", "1e15", "1e-15") * 3)]


@pytest.mark.parametrize("name", SHEETS)
def test_one_odd_value(name):
    generator = random.Random(name)
    places = list(paths(SHEETS[name]))
    for _ in range(60):
        sheet = copy.deepcopy(SHEETS[name])
        path, key = generator.choice(places)
        parent = lookup(sheet, path) if path else sheet
        parent[key] = generator.choice(odd_versions(parent[key]))
        try:
            outcome = calculate(sheet)
        except SheetError as error:
            assert all(problem.message for problem in error.problems)
        else:
            assert json.dumps(outcome, allow_nan=False, ensure_ascii=False).encode()
            assert worked_text(outcome)
