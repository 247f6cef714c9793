"""Sound sheets of meter tests, from a known truth and a seed. No formula here is the product's."""

import math
import random

from apps.calculations.procedures.field.meter_checklists import DISPENSER, LOADING_RACK

TIGHT = {"pressure_change": "0.00 inH2O", "duration": "300 s"}
BELL = {"correction": "0.2 %", "expanded_uncertainty": "0.1 %", "k": 2}
# Name, density at 60 °F, and about their expansion per °C and compressibility per kPa
PRODUCTS = [("Gasoline", 739.0, 0.001228, 1.13e-6), ("Diesel", 846.0, 0.000836, 0.73e-6)]


def kelvin(celsius):
    return celsius + 273.15


def vapour(celsius):
    """In kPa (Buck, 1981)."""
    return 0.61121 * math.exp(17.502 * celsius / (240.97 + celsius))


class Bench:
    """Writes values as an observer would, in US or in metric units."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.between, self.us = self.random.uniform, self.random.random() < 0.5

    def noise(self, sd):
        return self.random.gauss(0, sd)

    def temperature(self, celsius, sd=0.0):
        read = celsius + self.noise(sd)
        return f"{read * 1.8 + 32:.1f} °F" if self.us else f"{read:.1f} °C"

    def absolute(self, kpa):
        return f"{kpa / 3.386389:.2f} inHg" if self.us else f"{kpa:.2f} kPa"

    def gauge(self, kpa):
        return f"{kpa / 0.249089:.2f} inH2O" if self.us else f"{kpa * 1000:.0f} Pa"


def dispenser(bench):
    size, division, unit, small = (
        (5, 1 / 231, "gal", "1 in³") if bench.us else (20, 0.01, "L", "10 mL")
    )
    error, price = bench.between(-0.003, 0.003), round(bench.between(1.2, 4), 3)
    rule = {"base": "1 in³", "proportional": "1 in³/gal"} if bench.us else {"proportional": "0.5 %"}
    runs = []
    for flow in ("normal", "normal", "slow"):
        true = error + bench.noise(0.0004) + (flow == "slow") * bench.noise(0.001)
        reading = {
            "scale_reading": round(size * true / division, 1),
            "sale": round(size * price, 2),
        }
        runs.append({"flow": flow, "indicated": f"{size:.3f} {unit}"} | reading)
    certified = {"expanded_uncertainty": f"{size * 0.0002:g} {unit}", "k": 2}
    return error, {
        "procedure": "dispenser-test",
        "prover": {"volume": f"{size} {unit}", "division": small} | certified,
        "unit_price": f"{price} /{unit}",
        "tolerances": {"normal": rule, "slow": rule},
        "already_wet": True,
        "totalizer": {"before": f"48211.4 {unit}", "after": f"{48211.4 + 3 * size:.1f} {unit}"},
        "checklist": dict.fromkeys(DISPENSER.items, "pass"),
        "runs": runs,
    }


def rack(bench):
    size, division, unit, small = (
        (1000, 25 / 231, "gal", "25 in³") if bench.us else (2000, 0.2, "L", "200 mL")
    )
    name, density, alpha, kappa = bench.random.choice(PRODUCTS)
    error, t, kpa = bench.between(-0.0015, 0.0015), bench.between(2, 30), bench.between(180, 450)
    has_net, total, runs = bench.random.random() < 0.5, size, []

    def to_base(celsius):
        change = alpha * (celsius - 15.556)
        return math.exp(-change - 0.8 * change**2)

    for flow in ["normal"] * bench.random.choice([2, 3]) + ["slow"]:
        t += bench.noise(0.15)
        in_prover, gross = t + bench.between(0, 0.4), size + round(bench.between(-0.8, 0.8), 1)
        gauge = kpa * (bench.between(1, 1.3) if flow == "slow" else 1) + bench.noise(7)
        true = gross * (1 + error + bench.noise(0.0002) + (flow == "slow") * bench.noise(0.0007))
        held = true * to_base(t) / to_base(in_prover) / (1 - kappa * gauge)
        at_reference = held / (1 + 33.5e-6 * (in_prover - 15.556))
        total += gross
        runs.append(
            {
                "flow": flow,
                "gross": f"{gross:.1f} {unit}",
                "scale_reading": round((at_reference - size) / division, 1),
                "prover_temperature": bench.temperature(in_prover, 0.04),
                "meter_temperature": bench.temperature(t, 0.04),
                "meter_pressure": f"{gauge / 6.895:.0f} psi" if bench.us else f"{gauge:.0f} kPa",
            }
            | ({"net": f"{gross * to_base(t):.1f} {unit}"} if has_net else {})
        )
    shell = {
        "expansion": "0.0000335 /°C",
        "reference_temperature": "60 °F" if bench.us else "15.556 °C",
    }
    certified = {"expanded_uncertainty": f"{size * 0.0002:g} {unit}", "k": 2}
    return error, {
        "procedure": "loading-rack-test",
        "site": {"air_temperature": bench.temperature(t, 5)},
        "product": {
            "name": name,
            "group": "refined",
            "density": f"{density} kg/m³",
            "base_temperature": "60 °F",
        },
        "prover": {"volume": f"{size} {unit}", "division": small} | shell | certified,
        "tolerances": {"normal": {"proportional": "0.3 %"}, "slow": {"proportional": "0.5 %"}},
        "wet_down": f"{size} {unit}",
        "totalizer": {"before": f"310000 {unit}", "after": f"{310000 + total:.0f} {unit}"},
        "checklist": dict.fromkeys(LOADING_RACK.items, "pass"),
        "runs": runs,
        "uncertainty": {"product_temperature": "0.05 °C"},
    }


def diaphragm_meter(bench):
    size, unit, rates = (
        (2, "ft³", ("50 ft³/h", "250 ft³/h")) if bench.us else (50, "L", ("1.2 m³/h", "6 m³/h"))
    )
    error, room, barometer = (
        bench.between(-0.006, 0.006),
        bench.between(19, 24),
        bench.between(96, 102),
    )
    runs = []
    for rate, drop in zip(rates, (0.03, 0.12), strict=True):
        for _ in range(3):
            room += bench.noise(0.05)
            meter = room + bench.between(-0.2, 0.3)
            true = size * (1 + error + bench.noise(0.0005))
            read = (
                true
                * kelvin(room)
                / kelvin(meter)
                * (barometer + 0.374 - drop)
                / (barometer + 0.374)
            )
            runs.append(
                {
                    "rate": rate,
                    "meter": f"{size} {unit}",
                    "prover": f"{read / 1.002:.{3 if bench.us else 2}f} {unit}",
                    "prover_temperature": bench.temperature(room),
                    "meter_temperature": bench.temperature(meter),
                    "prover_gauge_pressure": bench.gauge(0.374),
                    "meter_gauge_pressure": bench.gauge(0.374 - drop),
                }
            )
    return error, {
        "procedure": "meter-against-prover",
        "instrument": {"rated_capacity": rates[1], "tolerance": "1.5 %"},
        "standard": BELL,
        "pressure": bench.absolute(barometer),
        "leak_check": TIGHT,
        "runs": runs,
        "uncertainty": {"air_temperature": "0.05 °C"},
    }


def _timed_run(bench, litres_a_minute, litres, room, barometer):
    """Air at the inlet flows at the given rate, from a bell that is 0.1 kPa above it."""
    inlet = room + bench.between(0, 0.2)
    in_bell = litres_a_minute * kelvin(room) / kelvin(inlet) * barometer / (barometer + 0.1)
    return {
        "volume": f"{litres:.1f} L",
        "duration": f"{60 * litres * 1.002 / in_bell:.2f} s",
        "prover_pressure": bench.absolute(barometer + 0.1),
        "prover_temperature": bench.temperature(room),
        "inlet_pressure": bench.absolute(barometer),
        "inlet_temperature": bench.temperature(inlet),
        "humidity": "45 %",
    }


def _air(celsius, kpa, humidity):
    return 1000 * (kpa - 0.378 * humidity * vapour(celsius)) / (287.05 * kelvin(celsius))


def float_meter(bench):
    error, room, barometer = (
        bench.between(-0.01, 0.01),
        bench.between(19, 25),
        bench.between(94, 102),
    )
    thinner = math.sqrt(_air(20, 101.325, 0) / _air(room, barometer, 0.45))
    runs = [
        {"indicated_rate": f"{mark} L/min"}
        | _timed_run(bench, mark * thinner * (1 + error + bench.noise(0.002)), 50, room, barometer)
        for mark in (10, 20, 30, 40, 50)
    ]
    scale = {"scale_conditions": {"temperature": "20 °C", "pressure": "101.325 kPa"}}
    return error, {
        "procedure": "rate-meter",
        "instrument": {"element": "float", "rated_capacity": "50 L/min", "tolerance": "2 %"}
        | scale,
        "standard": BELL,
        "runs": runs,
        "uncertainty": {"timing": "0.1 s", "air_temperature": "0.05 °C"},
    }


def orifice(bench):
    k, room, barometer = bench.between(0.6, 0.68), bench.between(19, 25), bench.between(94, 102)
    runs = []
    for drop in (0.25, 0.35, 0.5):
        speed = math.sqrt(2000 * drop / _air(room, barometer, 0.45))
        rate = 60_000 * k * (1 + bench.noise(0.002)) * math.pi * 0.003**2 * speed
        runs.append(
            _timed_run(bench, rate, 60, room, barometer) | {"pressure_drop": bench.gauge(drop)}
        )
    sheet = {"procedure": "orifice-meter", "instrument": {"diameter": "6 mm"}, "standard": BELL}
    return k, sheet | {"runs": runs}


def wet_meter(bench):
    error, room, start, runs = bench.between(-0.001, 0.001), bench.between(20, 24), 0.0, []
    for _ in range(3):
        meter, bottle = room + bench.between(-0.2, 0.2), room + bench.between(-0.2, 0.2)
        swollen = kelvin(meter) / kelvin(bottle) * (100 - vapour(bottle)) / (100 - vapour(meter))
        end = start + 0.4 * swollen / (1 + error + bench.noise(0.0003))
        readings = {"start": f"{start:.4f} ft³", "end": f"{end:.4f} ft³", "transfers": 4}
        places = {"room": room, "meter": meter, "bottle": bottle}
        runs.append(
            readings | {f"{at}_temperature": bench.temperature(t) for at, t in places.items()}
        )
        start = round(end, 4)
    return error, {
        "procedure": "wet-meter-bottle",
        "instrument": {"revolution": "0.1 ft³", "tolerance": "0.5 %"},
        "bottle_volume": "0.1 ft³",
        "standard": {"expanded_uncertainty": "0.00003 ft³", "k": 2},
        "pressure": bench.absolute(100),
        "use_rate": "7 ft³/h",
        "rate_time": "41 s",
        "leak_check": TIGHT,
        "runs": runs,
        "uncertainty": {"reading": "0.0001 ft³", "repeatability": "mean"},
    }


TESTS = (dispenser, rack, diaphragm_meter, float_meter, orifice, wet_meter)


def simulate(test, seed):
    """The truth, which is the meter's error or the orifice's K, and a sound sheet of its test."""
    truth, sheet = test(Bench(f"{test.__name__} {seed}"))
    return truth, {"format": 1} | sheet
