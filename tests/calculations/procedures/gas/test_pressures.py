"""Gauge and absolute pressures cannot be mixed up."""

import pytest

from .sheets import refusals, result

VOLUME = "standard-volume-inch-pound"


@pytest.mark.parametrize(
    ("name", "key", "text", "words"),
    [
        (VOLUME, "runs.0.pressure", "15 psig", "is a gauge pressure"),
        (VOLUME, "runs.0.pressure", "7 inH2O", "looks like a gauge pressure"),
        (VOLUME, "runs.0.pressure", "-1 psia", "not above zero"),
        (VOLUME, "runs.0.pressure", "1 kPa(a)", "water vapour"),
        (VOLUME, "runs.0.gauge_pressure", "0.25 psia", "is an absolute pressure"),
        (VOLUME, "runs.0.gauge_pressure", "29.9 inHg", "looks like an absolute pressure"),
        (VOLUME, "runs.0.gauge_pressure", "-20 psig", "below a perfect vacuum"),
        ("d1071-aspirator", "runs.0.meter_pressure", "30.02 inHg", "looks like an absolute"),
        ("d1071-aspirator", "pressure", "14.7 psig", "gauge"),
        ("orifice-meter", "runs.0.inlet_pressure", "1.5 inH2O", "looks like a gauge pressure"),
        ("orifice-meter", "runs.0.pressure_drop", "29.8 inHg", "looks like an absolute"),
        ("stillman", "runs.0.residual_pressure", "0.1 psia", "looks like an absolute"),
    ],
)
def test_the_wrong_kind_is_refused_by_name(name, key, text, words):
    assert words in refusals(name, {key: text})[key]


def test_a_gauge_and_a_barometer_give_what_their_sum_gives():
    path = "runs.0.standard_volume"
    apart = {"runs.0.pressure": "14.4 psia", "runs.0.gauge_pressure": "10 psig"}
    together = result(VOLUME, path, {"runs.0.pressure": "24.4 psia"})
    assert result(VOLUME, path, apart) == pytest.approx(together, rel=1e-12)


def test_a_gauge_pressure_is_not_added_twice():
    twice = {"runs.0.pressure": "24.4 psia", "runs.0.gauge_pressure": "10 psig"}
    assert "too high" in refusals(VOLUME, twice)["runs.0.pressure"]
