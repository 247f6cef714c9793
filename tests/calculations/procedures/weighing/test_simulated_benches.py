"""Readings are made from the forces on the pan, and each procedure has to find the truth again."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from .sheets import results

AIR, WATER, ALPHA = 1.17, 997.6, 48e-6
few = settings(max_examples=20)
litres, celsius, divisions = st.floats(5, 500), st.floats(12, 29), st.floats(-5, 5)


def vessel_sheet(procedure, volume, **keys):
    instrument = {
        "nominal_volume": f"{volume:.0f} L",
        "expansion": f"{ALPHA:.6f} /°C",
        "reference_temperature": "15 °C",
        "division": "10 mL",
    }
    densities = {"air_density": f"{AIR} kg/m³", "water_density": f"{WATER} kg/m³"}
    return {"format": 1, "procedure": procedure, "instrument": instrument} | densities | keys


def force_of_water(volume, t, reading=0.0):
    """In kg, of the water in a vessel that holds `volume` litres at 15 °C."""
    cubic_metres = (volume * (1 + ALPHA * (t - 15)) + 0.01 * reading) / 1000
    return cubic_metres * WATER - cubic_metres * AIR


def reading_for(force):
    """Of a scale whose calibration is force = 0.002 + 0.9998 O + 1e-7 O²."""
    return (
        f"{2 * (force - 0.002) / (0.9998 + math.sqrt(0.9998**2 + 4e-7 * (force - 0.002))):.9f} kg"
    )


FIT = {"a": "0.002 kg", "b": 0.9998, "c": "0.0000001 /kg"}
# The sources take 1 − αΔt for 1/(1 + αΔt), which leaves up to (14 × 48e-6)².
SECOND_ORDER = 5e-7


@few
@given(litres, celsius, divisions)
def test_direct_weighing(volume, t, reading):
    film = 0.0004 * volume
    run = {
        "full": reading_for(30 + force_of_water(volume, t, reading)),
        "drained": reading_for(30 + force_of_water(film, t)),
        "scale_reading": reading,
        "water_temperature": [f"{t - 0.03:.9f} °C", f"{t + 0.05:.9f} °C"],
    }
    thermometers = [{"correction": "0.03 °C"}, {"correction": "-0.05 °C"}]
    found = results(
        vessel_sheet(
            "direct-weighing",
            volume,
            scale_fit=FIT,
            dry=reading_for(30),
            thermometers=thermometers,
            runs=[run],
        )
    )
    assert found["water_temperature"]["value"] == approx(t, abs=1e-8)
    assert found["contained"]["value"] == approx(volume, rel=SECOND_ORDER)
    assert found["delivered"]["value"] == approx(volume - film, rel=SECOND_ORDER)

    def vogel(celsius):  # the dynamic viscosity of water, which is close enough here
        return math.exp(507.88 / (celsius + 273.15 - 149.3))

    thicker = film * math.sqrt(vogel(15) / vogel(t))
    corrected = found["delivered_viscosity_corrected"]["value"]
    assert found["contained"]["value"] - corrected == approx(thicker, rel=0.005)


@few
@given(litres, celsius, divisions, st.integers(1, 7), st.booleans())
def test_any_number_of_tank_loads(volume, t, reading, count, is_preweighed):
    share = force_of_water(volume, t, reading) / count
    loads = [
        {"empty": reading_for(9 + i), "full": reading_for(9 + i + share)} for i in range(count)
    ]
    run = {"scale_reading": reading, "water_temperature": f"{t:.9f} °C"}
    run |= {"loads": loads} if is_preweighed else loads[0] | {"loads": loads[1:]}
    procedure = "preweighed-water" if is_preweighed else "weigh-tank"
    found = results(vessel_sheet(procedure, volume, scale_fit=FIT, runs=[run]))
    assert found["volume"]["value"] == approx(volume, rel=SECOND_ORDER)


@few
@given(st.floats(4, 40), celsius, divisions, st.sampled_from([-2.5, 3.0]), st.floats(-0.1, 0.1))
def test_double_substitution_with_a_decaying_swing(volume, t, reading, per_gram, decay):
    def weighing(force):
        grams = round(force * 1000)
        standards = grams * (1 - AIR / 8400)
        pans = [standards, force * 1000, force * 1000 + 0.5, standards + 0.5]
        rests = [10 + per_gram * (pan - standards) for pan in pans]
        return {
            "standards_mass": f"{grams} g",
            "standards_volume": f"{grams / 8.4:.9f} cm³",
            "points": [
                {"left": [rest - 2 - decay, rest - 2 + decay], "right": [rest + 2]}
                for rest in rests
            ],
        }

    run = {
        "empty": weighing(4.6),
        "full": weighing(4.6 + force_of_water(volume, t, reading)),
        "drained": weighing(4.6 + force_of_water(0.01, t)),
        "scale_reading": reading,
        "water_temperature": f"{t:.9f} °C",
    }
    sheet = vessel_sheet("double-substitution", volume, sensitivity_weight="0.5 g", runs=[run])
    found = results(sheet)
    assert found["contained"]["value"] == approx(volume, rel=SECOND_ORDER)
    assert found["delivered"]["value"] == approx(volume - 0.01, rel=SECOND_ORDER)


@few
@given(st.floats(19.99, 20.01), st.floats(2700, 8400), st.floats(0.99, 1.01), st.floats(-20, 1))
def test_a_weight_on_a_scale_with_a_wrong_gain_and_zero(mass, density, gain, zero):
    standard, unknown = 20.00001 * (1 - AIR / 7950), mass * (1 - AIR / density)
    small = 0.1 * (1 - AIR / 8000)
    forces = [standard, unknown, unknown + small, standard + small]
    weight = {"id": "S", "nominal": "20 kg", "correction": "10 mg", "density": "7.95 g/cm³"}
    found = results(
        {
            "format": 1,
            "procedure": "weight-calibration",
            "instrument": {"nominal_mass": "20 kg", "density": f"{density:.9f} kg/m³"},
            "air_density": f"{AIR} kg/m³",
            "weights": [weight | {"expanded_uncertainty": "10 mg", "k": 2}],
            "sensitivity_weight": {"mass": "100 g", "density": "8 g/cm³"},
            "runs": [{"readings": [f"{zero + gain * force:.11f} kg" for force in forces]}],
        }
    )
    assert found["mass"]["value"] == approx(mass, abs=1e-9)
    in_standard_air = found["conventional_mass"]["value"] * (1 - 1.2 / 8000)
    assert in_standard_air == approx(mass * (1 - 1.2 / density), abs=1e-9)


def test_a_scale_gives_back_its_curve_and_its_hysteresis():
    def sheet(lag):
        weight = {"nominal": "45 kg", "correction": "0 g", "density": "7.2 g/cm³", "k": 2}
        steps = [(n, 0) for n in range(1, 7)] + [(n, lag) for n in (5, 4, 3, 2, 1)]
        return {
            "format": 1,
            "procedure": "scale-calibration",
            "air_density": f"{AIR} kg/m³",
            "weights": [
                weight | {"id": f"W{n}", "expanded_uncertainty": "0.4 g"} for n in range(1, 7)
            ],
            "points": [
                {
                    "standards": [f"W1 to W{n}"],
                    "reading": reading_for(45 * n * (1 - AIR / 7200) + s),
                }
                for n, s in steps
            ],
        }

    found = results(sheet(0))
    assert [found[key]["value"] for key in "abc"] == approx([0.002, 0.9998, 1e-7], rel=1e-5)
    # Six weights of 0.2 g each, which add linearly.
    assert found["indicated_mass"]["standard_uncertainty"] == approx(0.0012, rel=1e-4)
    assert results(sheet(0.003))["hysteresis"]["value"] == approx(0.003, rel=0.001)


def test_a_neck_that_is_two_percent_too_wide():
    def filling(reading):
        return {
            "full": reading_for(30 + force_of_water(100.03, 15, 1.02 * reading)),
            "drained": reading_for(30),
            "scale_reading": reading,
            "water_temperature": "15 °C",
        }

    runs, points = [filling(n) for n in (0, 1, -1)], [filling(n) for n in (-40, -20, 20, 40)]
    spoilt = filling(30) | {"scale_reading": 3, "excluded": "Misread"}
    sheet = vessel_sheet("direct-weighing", 100, scale_fit=FIT, runs=runs)
    found = results(sheet | {"neck_points": [*points, spoilt]})
    assert found["neck_intercept"]["value"] == approx(0.03, abs=1e-7)
    assert found["neck_slope"]["value"] == approx(0.02, abs=1e-7)
    assert found["neck_points"][-1]["correct_reading"]["value"] == approx(43.8)
