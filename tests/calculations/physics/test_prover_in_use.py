"""Volumes here are in any one unit: the arithmetic does not depend on it."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.physics.prover_in_use import NeckCalibration, Prover, volume_in_use

T_REF = (60 - 32) / 1.8
# SP 250-72, section 6, gives the nominal volume, the division and the intercept.
FORTY_TWO = Prover("deliver", 9700.4, 9702, 47.7e-6, T_REF, 0.4, NeckCalibration(0.02, -1.67))
HUNDRED = Prover("deliver", 100.0, 100, 47.7e-6, T_REF, retained=0.02, water_temperature=22.0)


def test_the_sources_42_gal_prover_at_zero():
    assert volume_in_use(FORTY_TWO, 0, T_REF).volume == pytest.approx(9700.33, abs=1e-9)


@pytest.mark.parametrize(("reading", "expected"), [(50, 9720.73), (-50, 9679.93)])
def test_a_reading_adds_the_indicated_volume_as_well_as_its_correction(reading, expected):
    """9700.33 ± (20 + 0.4). Equation 18 as printed would give 9700.33 ± 0.4."""
    assert volume_in_use(FORTY_TWO, reading, T_REF).volume == pytest.approx(expected, abs=1e-9)


def test_a_warm_prover_holds_more():
    """9720.73 × (1 + 0.000477)"""
    assert volume_in_use(FORTY_TWO, 50, T_REF + 10).volume == pytest.approx(9725.36679, abs=1e-5)


@pytest.mark.parametrize(("retained", "parts"), [(0.02, 17), (0.05, 42)])
def test_the_sources_parts_in_a_million_between_22_and_15_56_degrees(retained, parts):
    """Section 5, whose 48 for the second is a misprint: 6.44 × 0.013 × 0.0005 is 42e-6."""
    found = volume_in_use(replace(HUNDRED, retained=retained), 0, T_REF)
    assert found.viscosity / 100 * 1e6 == pytest.approx(-parts, rel=0.04)  # 0.013 has two digits


def test_four_times_the_viscosity_leaves_twice_the_film():
    """Equation 16 gives 1.006630 mm²/s at 20 °C."""
    prover = replace(HUNDRED, reference_temperature=20.0, water_temperature=20.0)
    found = volume_in_use(prover, 0, 20.0, is_water=False, viscosity=4.02652e-6)
    assert (found.volume, found.caveats) == (pytest.approx(99.98, abs=1e-7), [])


@pytest.mark.parametrize(
    ("changes", "use", "cause"),
    [
        ({"retained": None}, {}, "contained and the delivered"),
        ({"retained": -0.001}, {}, "no liquid left"),
        ({"water_temperature": None}, {}, "temperature of its water"),
        ({"water_temperature": 31.0}, {}, "calibration's water was outside"),
        ({}, {"t": 9.9}, "10 to 30 °C. Enter the viscosity"),
        ({}, {"is_water": False}, "enter the liquid's viscosity"),
    ],
)
def test_it_says_why_viscosity_was_left_out(changes, use, cause):
    found = volume_in_use(replace(HUNDRED, **changes), 0, **{"t": T_REF} | use)
    assert found.viscosity is None
    assert found.volume == found.at_zero + found.expansion
    assert [cause in caveat for caveat in found.caveats] == [True]


def test_a_contained_volume_has_no_film():
    found = volume_in_use(replace(HUNDRED, basis="contain"), 0, T_REF, viscosity=5e-6)
    assert (found.volume, found.caveats) == (100.0, [])


def test_it_says_what_it_does_not_know_of_the_neck():
    plain = replace(FORTY_TWO, basis="contain", neck=None)
    found = volume_in_use(plain, 10, T_REF)
    assert found.volume == pytest.approx(9704.4)
    assert found.caveats == [
        "The neck scale was not calibrated, so each division counts as marked."
    ]
    short = replace(plain, neck=NeckCalibration(0.0, span=(-40, 40)))
    assert volume_in_use(short, 40, T_REF).caveats == []
    assert "from −40 to +40 divisions" in volume_in_use(short, -41, T_REF).caveats[0]
    with pytest.raises(ValueError, match="no neck scale"):
        volume_in_use(HUNDRED, 1, T_REF)


@given(st.floats(10, 30), st.floats(1e-4, 0.1), st.floats(0, 1e-4))
def test_the_calibrations_own_water_needs_no_viscosity_correction(t, retained, expansion):
    prover = replace(HUNDRED, retained=retained, water_temperature=t, expansion=expansion)
    assert volume_in_use(prover, 0, t).viscosity == pytest.approx(0, abs=1e-12)


@given(st.floats(-40, 65), st.floats(1e-7, 1e-4), st.floats(1.01, 10))
def test_a_thicker_liquid_delivers_less_and_none_more_than_is_contained(t, viscosity, times):
    thin, thick = (
        volume_in_use(HUNDRED, 0, t, is_water=False, viscosity=v).volume
        for v in (viscosity, viscosity * times)
    )
    assert thick < thin < 100.02 * (1 + 47.7e-6 * (t - T_REF))
