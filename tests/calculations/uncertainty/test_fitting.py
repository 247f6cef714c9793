import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.uncertainty.fitting import TooFewPoints, fit_polynomial


def test_the_thermometer_of_the_gum():
    """JCGM 100, H.3: Table H.6, and the results of H.3.3 and H.3.4."""
    t = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    b = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    fit = fit_polynomial([one - 20 for one in t], b)
    assert fit.coefficients == [pytest.approx(-0.1712, abs=5e-5), pytest.approx(0.00218, abs=5e-6)]
    assert fit.standard_errors == pytest.approx([0.0029, 0.00067], rel=0.01)
    assert (fit.sd, fit.dof) == (pytest.approx(0.0035, abs=5e-5), 9)
    assert fit.at(10) == pytest.approx(-0.1494, abs=5e-5)
    assert fit.standard_error_at(10) == pytest.approx(0.0041, abs=5e-5)


@given(st.integers(0, 1000), st.integers(1, 3), st.sampled_from([1e-6, 1.0, 600.0]))
def test_a_fit_agrees_with_numpy_in_any_unit(seed, degree, size):
    generator = np.random.default_rng(seed)
    x, y = np.linspace(-1, 2, 9) * size, generator.normal(size=9)
    expected, covariance = np.polyfit(x, y, degree, cov=True)
    fit = fit_polynomial(x.tolist(), y.tolist(), degree)
    assert fit.coefficients == pytest.approx(expected[::-1], rel=1e-8)
    assert fit.standard_errors == pytest.approx(np.sqrt(np.diag(covariance))[::-1], rel=1e-8)


def test_an_error_that_all_points_share_moves_the_intercept_alone():
    shared = GTC.ureal(0, 0.5)
    intercept, slope = fit_polynomial([0, 1, 3], [y + shared for y in (1, 3, 7)]).coefficients
    assert (intercept.u, slope.u) == pytest.approx((0.5, 0), abs=1e-12)


def test_points_on_the_curve_have_no_scatter_and_too_few_leave_it_unknown():
    assert fit_polynomial([0.1, 0.2, 0.7], [0.3, 0.6, 2.1]).sd == 0
    assert fit_polynomial([1, 2], [1, 5]).standard_errors == [None, None]


@pytest.mark.parametrize("x", [[], [1], [2, 2, 2], [0, 0]])
def test_one_reading_fixes_no_line(x):
    with pytest.raises(TooFewPoints):
        fit_polynomial(x, [1.0] * len(x))
