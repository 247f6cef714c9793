"""NBSIR 77-1214, Exhibit I, from the room's readings as its sheet has them."""

from pytest import approx

from apps.calculations.engine import calculate

from .sheets import example

# °C, mmHg and % at the beginning and the end, the correction to the %, and the printed g/cm³.
WEIGHINGS = {
    "empty": ((22.4, 749.16, 47.9), (22.5, 749.01, 47.1), -29.9, 0.0011756),
    "full": ((22.5, 748.79, 45.8), (22.6, 748.99, 46.7), -29.05, 0.00117495),
    "drained": ((22.6, 749.35, 46.2), (22.6, 748.97, 45.7), -28.95, 0.00117516),
}
# The third corrected mean reads 749.57 in the scan. Its printed density needs this same correction.
BAROMETER_CORRECTION = "0.35 mmHg"


def test_the_room_gives_the_printed_densities_of_air():
    sheet = example("nbsir-77-1214-gravimetric", {"formulas.air": "nbsir-77-1214"})
    for name, (*readings, humidity, _) in WEIGHINGS.items():
        sheet["runs"][0][name] |= {
            "air_density": None,
            "air": [
                {"temperature": f"{t} °C", "pressure": f"{p} mmHg", "humidity": f"{h} %"}
                for t, p, h in readings
            ],
            "air_corrections": {"pressure": BAROMETER_CORRECTION, "humidity": f"{humidity} %"},
        }
    outcome = calculate(sheet)
    for name, (*_, printed) in WEIGHINGS.items():
        assert outcome["runs"][0][name]["air_density"]["value"] == approx(printed, abs=3e-8)
    assert outcome["results"]["delivered"]["value"] == approx(5.00049, abs=5e-6)
