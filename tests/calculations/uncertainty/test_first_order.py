"""VolCal's propagation against GTC's, which is written apart from it."""

import GTC
import pytest
from GTC.reporting import u_component
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import walk_values
from apps.calculations.uncertainty.budget import Budget
from apps.calculations.uncertainty.first_order import FirstOrder
from apps.calculations.uncertainty.uncertain import exp
from apps.records.examples import example_names, load_example


class ByGtc(Budget):
    def _draw(self, term):
        return GTC.ureal(0.0, term.u)

    def _components(self, result):
        return [(term, u_component(result, error)) for term, error in self._errors.values()]


def test_every_example_has_the_digits_that_gtc_gives():
    compared = 0
    for name in example_names():
        sheet = load_example(name)["sheet"]
        try:
            ours = dict(walk_values(calculate(sheet)["results"]))
        except SheetError:
            continue
        for path, theirs in walk_values(calculate(sheet, ByGtc())["results"]):
            assert ours[path].get("reported") == theirs.get("reported"), (name, path)
            for key in {"value", "expanded_uncertainty", "dof"} & theirs.keys():
                expected = theirs[key] and pytest.approx(theirs[key], rel=1e-9)
                assert ours[path][key] == expected, (name, path, key)
            compared += "reported" in theirs
    assert compared > 50


@given(st.floats(0.1, 10), st.floats(0.1, 10))
def test_each_operation_has_the_sensitivities_that_gtc_gives(first, second):
    def model(a, b, exponential):
        return (
            (3 - a) * b / (a + b) + 2 / b - (-a) ** 2 + (a * 4) ** 0.5 - 2**b / 7 + exponential(a)
        )

    a, b = GTC.ureal(first, 0.1), GTC.ureal(second, 0.2)
    theirs = model(a, b, GTC.exp)
    ours = model(FirstOrder(first, {"a": 0.1}), FirstOrder(second, {"b": 0.2}), exp)
    assert ours.x == pytest.approx(theirs.x)
    assert ours.components == pytest.approx(
        {"a": u_component(theirs, a), "b": u_component(theirs, b)}
    )
