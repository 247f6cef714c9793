"""Replay forgives another processor, and never a printed digit."""

import copy
import random
from decimal import Decimal

import pytest

from apps.calculations.engine import calculate
from apps.calculations.outcomes.differences import outcome_differences, value_difference
from apps.calculations.outcomes.outcome import value, walk_values
from apps.records.examples import example_names, load_example

CASES = {name: load_example(name) for name in example_names()}
SOUND = [name for name, case in CASES.items() if not any("refused" in e for e in case["expect"])]


def values_of(outcome):
    return [result for _, result in walk_values([outcome["results"], outcome["runs"]])]


def one_digit_up(text):
    number = Decimal(text)
    return f"{number + Decimal(1).scaleb(number.as_tuple().exponent):f}"


@pytest.mark.parametrize("name", SOUND)
def test_noise_passes_and_a_last_digit_does_not(name):
    new, chance = calculate(CASES[name]["sheet"]), random.Random(12)
    noisy = copy.deepcopy(new)
    for result in values_of(noisy):
        for key in {"value", "expanded_uncertainty", "k"} & result.keys():
            result[key] *= 1 + chance.choice((-1, 1)) * 2e-10
    assert list(outcome_differences(noisy, new)) == []
    for old in values_of(new):
        digit = float(Decimal(one_digit_up(old["text"])) - Decimal(old["text"]))
        changes = [{"value": old["value"] + digit}, {"text": one_digit_up(old["text"])}]
        changes.append(changes[0] | changes[1])
        if "uncertainty_text" in old:
            changes.append({"uncertainty_text": one_digit_up(old["uncertainty_text"])})
            changes.append({"expanded_uncertainty": old["expanded_uncertainty"] + digit})
            changes.append({"reported": f"1{old['reported']}"})
        assert [change for change in changes if not value_difference(old | change, old)] == []


def test_a_scales_fit_from_another_processor():
    then, now = (
        value("Fit: A", a, "kg", digits=6) for a in (-4.535407606676145e-05, -4.535407606276465e-05)
    )
    assert value_difference(then, now) is None


def test_noise_may_carry_a_number_across_a_half():
    then, now = (value("t", t, "°C", places=2) for t in (20.125 - 1e-9, 20.125 + 1e-9))
    assert (then["text"], now["text"], value_difference(then, now)) == ("20.12", "20.13", None)
    assert "its text" in value_difference(now | {"text": "20.12"}, now)


def test_a_zero_may_come_out_as_noise():
    then, now = (value("Residual", number, "kg") for number in (0.0, 2.2e-17))
    assert value_difference(then, now) is value_difference(now, then) is None


def test_a_corrected_procedure_has_a_later_version():
    outcomes = (calculate(CASES[name]["sheet"]) for name in SOUND)
    versions = {o["procedure"]["version"] for o in outcomes if o["corrections"]}
    assert min(versions) > 1


def test_noise_does_not_cover_a_changed_digit():
    now = value("t", 20.1234, "°C", places=2)
    assert "its text" in value_difference(now | {"value": 20.1234 + 1e-9, "text": "20.13"}, now)
