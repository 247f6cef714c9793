import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.procedures.field.api_mpms import Liquid, commodity_of, density_at_60f

from .sheets import codes, outcome, refusal

JET = "api-11-1-refined-0-7943"
SIXTY = (60 - 32) / 1.8
densities = st.floats(610.6, 1163.5)
temperatures = st.floats(-50, 150)
groups = st.sampled_from(["crude", "refined"])


@given(groups, densities, temperatures, st.floats(0.01, 10))
def test_a_warmer_liquid_has_a_smaller_factor_and_60f_has_none(group, density, t, warmer):
    liquid = Liquid.of(group, density)
    assert liquid.ctl(t + warmer) < liquid.ctl(t)
    assert liquid.ctl(SIXTY) == pytest.approx(1, abs=1e-9)
    assert liquid.cpl(t, -5000) == 1 < liquid.cpl(t, 1e5) < liquid.cpl(t, 1e6)


@given(groups, densities, st.floats(0, 30))
def test_a_density_at_another_temperature_leads_back_to_60f(group, density, t):
    observed = density * Liquid.of(group, density).ctl(t)
    assert density_at_60f(group, observed, t) == pytest.approx(density, abs=1e-3)


@pytest.mark.parametrize("boundary", [770.3520, 787.5195, 838.3127])
def test_the_refined_groups_meet_at_their_boundaries(boundary):
    """A mistyped constant would leave a step."""
    lighter, heavier = Liquid.of("refined", boundary - 1e-4), Liquid.of("refined", boundary)
    assert lighter.commodity != heavier.commodity == commodity_of("refined", boundary + 1)
    assert lighter.ctl(40) == pytest.approx(heavier.ctl(40), abs=2e-6)


def test_a_base_of_15c_agrees_with_the_1980_metric_formula():
    """Table 54B for gasolines: α = 346.4228/ρ² + 0.4388/ρ per °C, which gives 0.98113 here."""
    product = {"group": "refined", "density": "730 kg/m³", "base_temperature": "15 °C"}
    runs = [{"volume": "1000 L", "temperature": t} for t in ("30 °C", "15 °C")]
    warm, at_base = outcome(JET, {"product": product, "runs": runs})["runs"]
    assert warm["factor"]["value"] == pytest.approx(0.98113, abs=2e-5)
    assert at_base["factor"]["value"] == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"product.relative_density": 0.61}, "product.relative_density"),
        ({"product.relative_density": 1.17}, "product.relative_density"),
        ({"product.relative_density": 0.5, "runs.0.factor": 0.99}, "product.relative_density"),
        ({"product.api_gravity": 40}, "product.relative_density"),
        ({"product.group": None}, "product.group"),
        ({"product": None}, "product"),
        ({"runs.0.temperature": "-58.1 °F"}, "runs.0.temperature"),
        ({"runs.0.pressure": "30 psia"}, "runs.0.pressure"),
        ({"runs.0.pressure": "1501 psi"}, "runs.0.pressure"),
        ({"runs.0.factor": 9.933}, "runs.0.factor"),
    ],
)
def test_what_the_standard_does_not_cover_is_refused(changes, field):
    assert list(refusal(JET, changes)) == [field]


@pytest.mark.parametrize("limit", ["-58 °F", "-50 °C", "302 °F", "150 °C"])
def test_the_ends_of_the_range_are_inside_it(limit):
    assert 0.8 < outcome(JET, {"runs.0.temperature": limit})["runs"][0]["factor"]["value"] < 1.1


def test_the_total_leaves_out_an_excluded_volume():
    changes = {"runs.1.excluded": "Spilled", "report_units": ["L"], "uncertainty": {"k": 2}}
    calculated = outcome("stated-factor", changes)
    net = calculated["results"]["net_volume"]
    assert net["value"] == pytest.approx(1000.2 * 1.0097)
    assert net["also"][0]["reported"] == "3822.89 L"
    assert codes(calculated) == {"uncertainty-not-used": "note"}


def test_the_calculators_show_results_steps_and_errors(lab, client_of):
    client, url = client_of(lab.administrator), reverse("petroleum-calculator")
    assert "then choose Calculate" in client.get(url).text
    page = client.get(url + "?example").text
    assert "988.46 gal" in page
    assert "1.001646525" in page
    typed = {"runs.0.volume": "749.7", "runs.0.temperature": "80", "runs.0.factor": ".9933"}
    assert "744.677 gal" in client.get(url, typed).text
    page = client.get(url, typed | {"runs.0.temperature": "400", "runs.0.volume": "<b>\0"}).text
    assert "400 °F is outside -58 to 302 °F" in page
    assert 'value="&lt;b&gt;"' in page
    assert "60140" in client.get(reverse("vapor-calculator") + "?example").text
