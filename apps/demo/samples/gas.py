"""ASTM D1071: the chain from the weights to a customer's gas meter, and a sheet of each method."""

from typing import Any, NamedTuple

from apps.datasheets.models import DataSheet
from apps.reports.models import Report

from ..sample_lab import SampleLab
from .budgets import completed
from .weighing import own_standard, scale_sheet

_TIGHT = {"leak_check": {"pressure_change": "0.00 inH2O", "duration": "300 s"}}
_INSTRUMENTS = {"air_thermometer": "T-2", "barometer": "P-1", "manometer": "M-1"}
_TIMED = _INSTRUMENTS | {"hygrometer": "H-1", "timer": "SW-1", "standard": "BP-5"}
# Kind, ID, model, correction, U
_EQUIPMENT = [
    ("manometer", "M-1", "Inclined", "0.000 inH2O", "0.010 inH2O"),
    ("timer", "SW-1", "Stopwatch", "0.00 s", "0.20 s"),
    ("tape", "TP-1", "Steel, 5 m", "0.0 mm", "0.4 mm"),
]
_BOTTLE_FULL = ("33.2381", "33.2394", "33.2372", "33.2388", "33.2379")
# The rate in ft³/h, and the bell's reading for 2 ft³ on the meter.
_PROOFS = [
    (50, "1.981"),
    (50, "1.984"),
    (150, "1.990"),
    (150, "1.988"),
    (250, "1.997"),
    (250, "2.000"),
]


class Chain(NamedTuple):
    scale: Report
    bottle: Report
    stillman: Report
    bell: Report
    meter: Report


def add_gas_equipment(lab: SampleLab) -> None:
    for kind, code, model, correction, expanded in _EQUIPMENT:
        values = {"correction": correction, "expanded_uncertainty": expanded, "k": "2"}
        lab.add_standard(kind, code, values, model=model)
    bottle = {
        "volume": "0.10000 ft³",
        "expanded_uncertainty": "0.00003 ft³",
        "k": "2",
        "reference_temperature": "60 °F",
        "expansion": "0.0000055 /°F",
    }
    lab.add_standard("bottle", "CF-01", bottle, nominal="0.1 ft³")


def _certify(
    lab: SampleLab,
    kinds: tuple[str, str],
    code: str,
    sheet: dict[str, Any],
    picks: dict[str, str],
    days_ago: int,
    **fields: Any,
) -> Report:
    """Calibrate a standard of the laboratory's own. `kinds` are the item's and the standard's."""
    item = lab.add_item(kinds[0], f"SN-{code}", sheet, customer=None, **fields)
    own_standard(lab, kinds[1], code, item)
    return lab.issue(lab.draft(sheet, item, picks=picks, days_ago=days_ago))


def _bottle_sheet(lab: SampleLab) -> dict[str, Any]:
    example = lab.example("provers/cubic-foot-bottle")
    return {
        "format": 1,
        "procedure": "weigh-tank",
        "instrument": example["instrument"] | {"basis": "deliver"},
        "cubic_foot_bottle": True,
        "emptying_time": "3 min",
        "drain_time": "3 min",
        "air": [{"temperature": "21.3 °C", "pressure": "752.1 mmHg", "humidity": "46 %"}],
        "runs": [
            {"empty": "5.0000 kg", "full": f"{full} kg", "water_temperature": "21.00 °C"}
            for full in _BOTTLE_FULL
        ],
    }


def _bell_sheet(lab: SampleLab) -> dict[str, Any]:
    """Table 2, with its temperatures and its spans."""
    sheet = lab.example("gas/d1071-bell-prover")
    runs = [dict(run) for run in sheet["runs"]]
    for index, standard, prover in ((0, "82.0", "82.7"), (16, "82.7", "83.0")):
        runs[index] |= {
            "room_temperature": "81.9 °F",
            "standard_temperature": f"{standard} °F",
            "prover_temperature": f"{prover} °F",
        }
    return (
        sheet
        | _TIGHT
        | {
            "instrument": {"nominal_volume": "5 ft³"},
            "prover_gauge_pressure": "1.5 inH2O",
            "runs": runs,
            "spans": [{"start": "0 ft³", "end": "2 ft³"}, {"start": "2 ft³", "end": "4 ft³"}],
            "uncertainty": {"reading": "0.0003 ft³", "repeatability": "mean"},
        }
    )


def _meter_draft(lab: SampleLab) -> DataSheet:
    stated = {"kind": "diaphragm-meter", "rated_capacity": "250 ft³/h", "tolerance": "1.5 %"}
    sheet = (
        lab.example("gas/diaphragm-meter")
        | _TIGHT
        | {
            "instrument": stated,
            "runs": [
                {"rate": f"{rate} ft³/h", "prover": f"{read} ft³", "meter": "2 ft³"}
                | {"prover_temperature": "72.0 °F", "meter_temperature": "72.0 °F"}
                for rate, read in _PROOFS
            ],
            "uncertainty": {"reading": "0.001 ft³", "meter_reading": "0.001 ft³"},
        }
    )
    owner = lab.add_customer("Specimen Gas Company")
    meter = lab.add_item("diaphragm-meter", "DM-250-31", sheet, nominal="250 ft³/h", customer=owner)
    picks = {"standard": "BP-5", "air_thermometer": "T-2"}
    return lab.draft(sheet, meter, lab.add_job(meter), picks=picks, days_ago=4)


def add_chain(lab: SampleLab) -> Chain:
    """Weights → scale → bottle → Stillman standard → bell → a customer's meter."""
    sheet, picks = scale_sheet(lab)
    scale = _certify(lab, ("scale", "balance"), "WS-G", sheet, picks, 50, nominal="60 kg")
    sheet, picks = completed(_bottle_sheet(lab), meniscus="0.3 mL"), lab.bench_picks("WS-G")
    bottle = _certify(lab, ("bottle", "bottle"), "CF-1", sheet, picks, 45, material="Copper")
    sheet, picks = lab.example("gas/stillman"), _INSTRUMENTS | {"standard": "CF-1"}
    sheet["runs"] = [run | {"residual_pressure": "0.01 inH2O"} for run in sheet["runs"]]
    stillman = _certify(lab, ("stillman", "stillman"), "ST-1", sheet, picks, 35)
    picks = {"standard": "ST-1", "air_thermometer": "T-2"}
    bell = _certify(lab, ("bell-prover", "bell-prover"), "BP-5", _bell_sheet(lab), picks, 25)
    return Chain(scale, bottle, stillman, bell, lab.issue(_meter_draft(lab)))


def add_customers_gas_meters(lab: SampleLab) -> None:
    owner: dict[str, Any] = {"customer": lab.add_customer("Specimen Gas Company")}
    strapping = lab.example("gas/bell-strapping-with-seal")
    float_meter, orifice = lab.example("gas/float-meter"), lab.example("gas/orifice-meter")
    wet = lab.add_item("wet-meter", "WM-01-8", nominal="0.1 ft³", **owner)
    bell = lab.add_item("bell-prover", "BP-500-2", strapping, **owner)
    tube = lab.add_item("rate-meter", "FM-50-5", float_meter, nominal="50 L/min", **owner)
    plate = lab.add_item("orifice-meter", "OR-25-3", nominal="0.25 in", **owner)
    job = lab.add_job(wet, bell, tube, plate)

    by_bottle = (
        lab.example("gas/d1071-wet-meter-note-13")
        | _TIGHT
        | {
            "instrument": {"revolution": "0.1 ft³"},
            "purpose": "adjust",
            "uncertainty": {"reading": "0.0001 ft³"},
        }
    )
    picks = {"water_thermometer": "T-1", "air_thermometer": "T-2", "barometer": "P-1"}
    lab.draft(by_bottle, wet, job, picks=picks | {"standard": "CF-01"}, days_ago=0)
    picks = lab.bench_picks("WS-G") | _INSTRUMENTS
    lab.submit(lab.draft(lab.example("gas/aspirator-curve"), wet, job, picks=picks))
    volumes = lab.example("gas/standard-volume-inch-pound")
    lab.draft(volumes, wet, job, picks={"air_thermometer": "T-2", "barometer": "P-1"}, days_ago=0)
    lab.draft(strapping, bell, job, picks={"tape": "TP-1"}, days_ago=0)
    lab.submit(lab.draft(float_meter, tube, job, picks=_TIMED))
    lab.draft(orifice, plate, job, picks=_TIMED, days_ago=0)


def add_gas(lab: SampleLab) -> None:
    add_gas_equipment(lab)
    add_chain(lab)
    add_customers_gas_meters(lab)


SAMPLES = [(40, add_gas)]
