"""The two procedures, against published tables, scipy's own tests, and simulation."""

import math
import random
import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.procedures.assurance import control_limits as limits
from apps.calculations.procedures.assurance.significance import f_test, t_test

# Their mean is 100, and their standard deviation is exactly 0.1.
BASELINE = [f"{value} mL" for value in ["99.9"] * 6 + ["100.0"] + ["100.1"] * 6]


def chart(*values, **more):
    runs = [value if isinstance(value, dict) else {"value": value} for value in values]
    sheet = {"format": 1, "procedure": "control-chart", "baseline": BASELINE, "runs": runs}
    return calculate(sheet | more)


def history(*runs):
    keys = ("date", "volume", "expanded_uncertainty", "excluded")
    rows = [dict(zip(keys, run, strict=False)) for run in runs]
    return calculate({"format": 1, "procedure": "calibration-history", "runs": rows})


def codes(outcome):
    return [found["code"] for found in outcome["findings"]]


def test_a_limit_is_met_at_the_limit_on_both_sides_and_in_any_unit():
    outcome = chart("100.2 mL", "99.8 mL", "100.201 mL", "0.1003 L", "99.7 mL", "99.699 mL")
    assert [run["verdict"] for run in outcome["runs"]] == [
        *("pass", "pass", "warning", "warning", "warning", "fail")
    ]
    assert outcome["verdict"] == "fail"
    assert outcome["results"]["upper_action_limit"]["value"] == pytest.approx(100.3)


def test_an_excluded_value_is_shown_and_does_not_count():
    outcome = chart("100.0 mL", {"value": "105 mL", "excluded": "A bubble"})
    assert (outcome["runs"][1]["verdict"], outcome["verdict"]) == ("fail", "pass")


@pytest.mark.parametrize(
    ("baseline", "code"), [(BASELINE[:11], "too-few-runs"), (["100 mL"] * 12, "no-spread")]
)
def test_a_poor_baseline_judges_nothing(baseline, code):
    outcome = chart("150 mL", baseline=baseline)
    assert (codes(outcome), outcome["runs"][0]["verdict"], outcome["verdict"]) == (
        [code],
        None,
        None,
    )


def test_values_of_another_kind_are_all_named():
    with pytest.raises(SheetError) as refused:
        chart("100 g", accepted={"value": "100", "expanded_uncertainty": "0.1 mL"})
    fields = {problem.field for problem in refused.value.problems}
    assert fields == {"runs.0.value", "accepted.value", "accepted.k"}


def test_a_spread_of_temperatures_has_no_offset():
    outcome = chart("100.3 °F", baseline=[text.replace("mL", "°F") for text in BASELINE])
    assert outcome["results"]["sd"]["value"] == pytest.approx(0.1)
    assert outcome["runs"][0]["verdict"] == "warning"


@pytest.mark.parametrize(
    ("scores", "last"),
    [
        ([0.5] * 7, []),
        ([0.5] * 8, ["8 in a row above the centre"]),
        ([-0.5] * 4 + [0] + [-0.5] * 3, []),
        ([0.2, 0.1, 0, -0.1, -0.2], []),
        ([0.3, 0.2, 0.1, 0, -0.1, -0.2], ["6 in a row falling"]),
        ([-0.3, -0.2, -0.1, -0.1, 0.1, 0.2], []),
        ([2.5, -2.5], []),
        ([-2.5, 0, -2.1], ["2 of 3 beyond a warning limit"]),
        ([2.5, 0, 0, 2.1], []),
    ],
)
def test_runs_and_trends(scores, last):
    assert limits.signals(scores)[-1] == last


def test_small_spreads_are_no_signal():
    assert limits.signals([-0.5] * 9, upper_only=True)[-1] == []


@pytest.mark.parametrize(
    ("n", "d2", "d4", "c4", "b6"),
    [
        (2, 1.128, 3.267, 0.7979, 2.606),
        (5, 2.326, 2.114, 0.9400, 1.964),
        (10, 3.078, 1.777, 0.9727, 1.669),
    ],
)
def test_the_usual_control_chart_constants(n, d2, d4, c4, b6):
    ranges, deviations = limits.range_band(1, n), limits.deviation_band(1, n)
    found = [ranges.centre, ranges.limits(3)[0] / ranges.centre]
    found += [deviations.centre, *deviations.limits(3)]
    assert found == pytest.approx([d2, d4, c4, b6], abs=6e-4)


def test_the_range_of_two_in_closed_form():
    band = limits.range_band(1, 2)
    assert band[:2] == pytest.approx((2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi)), rel=1e-5)


def test_ranges_and_deviations_of_mixed_sizes_recover_the_process():
    generator = np.random.default_rng(4)
    groups = [generator.normal(0, 0.3, size) for size in (2, 3, 5) * 2000]
    by_range = limits.spread_of_ranges([(np.ptp(group), len(group)) for group in groups])
    pooled = limits.pooled_spread([(group.std(ddof=1), len(group)) for group in groups])
    assert (by_range.sd, pooled.sd) == pytest.approx((0.3, 0.3), rel=0.02)
    assert by_range.dof < pooled.dof == 14000


@given(st.integers(0, 10**6), st.integers(2, 30), st.integers(2, 30))
def test_both_tests_decide_as_scipy_does(seed, n, m):
    generator = random.Random(seed)
    one = [generator.gauss(0.4, 1) for _ in range(n)]
    other = [generator.gauss(0, 1.7) for _ in range(m)]
    expected = stats.ttest_1samp(one, 0)
    assert t_test(one, 0).statistic == pytest.approx(expected.statistic)
    assert t_test(one, 0).differs == (expected.pvalue < 0.05)
    below = stats.f.cdf(statistics.variance(one) / statistics.variance(other), n - 1, m - 1)
    test = f_test(limits.spread_of_values(one), limits.spread_of_values(other))
    # The larger variance goes on top, so only that tail can be reached.
    is_larger = statistics.variance(one) > statistics.variance(other)
    assert test.differs == (below > 0.975 if is_larger else below < 0.025)


def test_the_accepted_values_uncertainty_explains_a_small_bias():
    exact = chart(accepted={"value": "100.1 mL"})
    assert exact["results"]["t"]["value"] == pytest.approx(-math.sqrt(13))
    assert codes(exact) == ["bias"]
    uncertain = chart(accepted={"value": "100.1 mL", "expanded_uncertainty": "0.2 mL", "k": 2})
    assert uncertain["results"]["t"]["value"] == pytest.approx(-math.sqrt(13 / 14))
    assert codes(uncertain) == []


@given(st.permutations(range(3)))
def test_the_prior_calibration_is_the_one_before_by_date(order):
    runs = [
        ("2001-01-01", "1000.0 mL", "0.3 mL"),
        ("2002-01-01", "1.0005 L", "0.4 mL"),
        ("2003-01-01", "999.5 mL", "0.0003 L"),
    ]
    outcome = history(*(runs[index] for index in order))
    found = {run["date"]: run.get("equivalence", {}).get("value") for run in outcome["runs"]}
    assert found == pytest.approx({"2001-01-01": None, "2002-01-01": 1, "2003-01-01": 2})
    assert codes(outcome) == ["not-equivalent"]


def test_an_excluded_calibration_is_nobodys_prior():
    outcome = history(
        ("2003-01-01", "10.3 L", "0.1 L"),
        ("2002-01-01", "11 L", "0.1 L", "Dented"),
        ("2001-01-01", "10.0 L"),
    )
    assert outcome["runs"][0]["difference"]["text"] == "0.3"
    assert "equivalence" not in outcome["runs"][0]
    assert codes(outcome) == ["no-equivalence"]


@pytest.mark.parametrize("date", ["04/26/05", "2005-02-30", 20050426])
def test_a_date_has_one_meaning(date):
    with pytest.raises(SheetError, match="Run 1, date: Write the date as year-month-day"):
        history((date, "1 L", "1 mL"))


def test_a_limit_is_met_where_the_spread_is_a_hundred_millionth_of_the_value():
    def kilogram(steps):
        return f"1000.{10 + steps:05} g"

    for centre in range(-6, 6):
        baseline = [kilogram(centre + steps) for steps in [-1] * 6 + [0] + [1] * 6]
        outcome = chart(*(kilogram(centre + s) for s in (2, 2, -2, -2, 3, -3)), baseline=baseline)
        assert [run["verdict"] for run in outcome["runs"]] == ["pass"] * 4 + ["warning"] * 2
        assert "pattern" not in codes(outcome)
        runs = [  # 3, 4, 5
            {"date": "2020-01-01", "value": kilogram(centre), "expanded_uncertainty": "0.03 mg"},
            {
                "date": "2021-01-01",
                "value": kilogram(centre + 5),
                "expanded_uncertainty": "0.04 mg",
            },
        ]
        assert not codes(calculate({"format": 1, "procedure": "calibration-history", "runs": runs}))


@pytest.mark.parametrize("same", [["2.0007 L", "2000.7 mL"], ["20.1 °C", "68.18 °F"]])
def test_one_value_in_two_units_is_no_spread(same):
    outcome = chart(*same, baseline=same * 6, accepted={"value": same[0]})
    assert (codes(outcome), outcome["verdict"]) == (["no-spread"], None)
    assert not {"t", "f"} & set(outcome["results"])


@pytest.mark.parametrize("direction", [1, -1])
def test_two_results_of_one_day_follow_the_direction_of_the_list(direction):
    runs = [("2020-01-01", "100 mL"), ("2021-01-01", "103 mL"), ("2021-01-01", "101 mL")]
    rows = history(*runs[::direction])["runs"][::direction]
    assert [row["difference"]["value"] for row in rows[1:]] == pytest.approx([3, -2])
