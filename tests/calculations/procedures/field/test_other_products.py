"""Water, products with their own coefficients, and what a rack prints."""

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError

from .sheets import codes, outcome, refusal


def factor(product, temperature, pressure=None):
    run = {"volume": "1000 L", "temperature": temperature, "pressure": pressure}
    sheet = {"format": 1, "procedure": "petroleum-volume", "product": product, "runs": [run]}
    return calculate(sheet)["runs"][0]["factor"]["value"]


def test_the_water_meter_of_ea_4_02_s12_passed_199_93_litres():
    tank = {"volume": "200 L", "expanded_uncertainty": "0.2 L", "k": 2, "division": "0.1 L"}
    run = {"flow": "normal", "gross": "200 L", "scale_reading": 0, "meter_pressure": "500 kPa"}
    sheet = {
        "format": 1,
        "procedure": "loading-rack-test",
        "product": {
            "group": "water",
            "expansion": "0.00015 /°C",
            "compressibility": "0.00046 /MPa",
        },
        "prover": tank | {"expansion": "0.000051 /°C", "reference_temperature": "20 °C"},
        "runs": [run | {"prover_temperature": "15 °C", "meter_temperature": "16 °C"}],
    }
    [found] = calculate(sheet)["runs"]
    assert found["error"]["unit"] == "L"
    assert 200 + found["error"]["value"] == pytest.approx(199.93, abs=0.005)


def test_water_follows_its_tables():
    water = {"group": "water", "base_temperature": "15 °C"}
    # Tanaka and others (2001) print these densities, and Kell (1975) 44.77 × 10⁻⁶ /bar at 30 °C.
    assert factor(water, "30 °C") == pytest.approx(995.6488 / 999.1026, abs=2e-7)
    squeezed = factor(water, "30 °C", "1 MPa") / factor(water, "30 °C")
    assert squeezed == pytest.approx(1.0004477, abs=2e-6)


def test_a_products_own_coefficient_takes_the_place_of_the_tables():
    ethanol = {"expansion": "0.00107 /°C", "base_temperature": "15 °C"}
    # exp(−0.0107 × 1.00856), as API MPMS 11.1 has it for special applications
    assert factor(ethanol, "25 °C") == pytest.approx(0.989266, abs=1e-6)
    stiff = ethanol | {"compressibility": "0.0011 /MPa"}
    assert factor(stiff, "15 °C", "500 kPa") == pytest.approx(1 / (1 - 0.00055), abs=1e-9)


def test_a_hydrometers_gravity_gives_what_its_density_does():
    # 731.4795152 kg/m³ is that of the example `meters/observed-density`.
    gravity = 141.5 / (731.4795152 / 999.016) - 131.5
    observed = {"api_gravity": gravity, "temperature": "139 °F", "pressure": "100 psi"}
    found = factor({"group": "refined", "observed": observed}, "139 °F", "100 psi")
    assert found == pytest.approx(0.94954204, abs=2e-7)


@pytest.mark.parametrize(
    ("product", "temperature", "pressure", "cause"),
    [
        ({"group": "water"}, "60 °C", None, "from 0 to 40 °C"),
        ({"group": "water", "density": "998 kg/m³"}, "20 °C", None, "Leave this blank"),
        ({"expansion": "0.00107 /°C"}, "20 °C", "300 kPa", "A pressure needs this"),
        ({"group": "refined", "observed": {"temperature": "20 °C"}}, "20 °C", None, "was read"),
    ],
)
def test_a_product_that_cannot_be_worked_out_is_refused(product, temperature, pressure, cause):
    with pytest.raises(SheetError, match=cause):
        factor(product, temperature, pressure)


def test_a_racks_sale_is_held_against_its_net_volume():
    priced = {"unit_price": "0.50 /gal"}  # and 1532.4 gal
    assert "price-mismatch" not in codes(outcome("loading-rack", priced | {"runs.0.sale": 766.20}))
    assert "price-mismatch" in codes(outcome("loading-rack", priced | {"runs.0.sale": 772.75}))
    assert "unit_price" in refusal("loading-rack", {"runs.0.sale": 766.20})
