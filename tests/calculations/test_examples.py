import copy

import pytest

from apps.calculations.cases import differences
from apps.records.examples import example_names, load_example


@pytest.mark.parametrize("name", example_names())
def test_a_worked_example_gives_its_expected_results(name):
    assert differences(load_example(name)) == []


def test_a_wrong_expectation_is_noticed():
    case = copy.deepcopy(load_example("glassware/sop14-as-printed"))
    case["expect"][0]["is"] += 0.0001
    case["expect"] += [{"finding": "environment"}, {"at": "results.nothing", "is": 1}]
    assert len(differences(case)) == 3
