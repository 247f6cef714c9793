"""Transfers: the sources' examples, and simulated sheets beside them."""

from collections.abc import Mapping
from typing import Any

from apps.datasheets.models import DataSheet
from apps.standards.models import Standard

from ..sample_lab import SampleLab
from .budgets import completed

TIMES: dict[str, Any] = {"emptying_time": "240 s", "drain_time": "30 s", "emptied_by": "valve"}
THERMOMETER = {"water_thermometer": "T-1"}
_NECK_KEYS = ("division", "expansion", "reference_temperature")


def add_prover(
    lab: SampleLab,
    code: str,
    nominal: str,
    standard: Mapping[str, Any],
    basis: str = "deliver",
    **fields: Any,
) -> Standard:
    """A volume standard whose certificates hold the values of `standard` on a sheet."""
    values = {key: str(value) for key, value in standard.items() if key != "id"}
    return lab.add_standard("prover", code, values | {"basis": basis}, nominal=nominal, **fields)


def add_two_standards(lab: SampleLab) -> None:
    sheet = completed(lab.example("provers/transfer-two-standards")) | TIMES
    codes = {"A": "VS-100", "B": "VS-50"}
    for standard, nominal in zip(sheet["standards"], ("100 gal", "50 gal"), strict=True):
        add_prover(lab, codes[standard["id"]], nominal, standard)
    sheet["runs"] = [
        run | {"fills": [fill | {"standard": codes[fill["standard"]]} for fill in run["fills"]]}
        for run in sheet["runs"]
    ]
    prover = lab.add_item("prover", "P-450-3", sheet, material="Low-carbon steel")
    picks = THERMOMETER | {"standards.0.prover": "VS-100", "standards.1.prover": "VS-50"}
    lab.draft(sheet, prover, lab.add_job(prover), picks=picks, days_ago=0)


def add_reverse_transfer(lab: SampleLab) -> None:
    sheet = completed(lab.example("provers/reverse-transfer")) | TIMES
    sheet["emptying_time"] = "75 s"
    add_prover(lab, "VS-50C", "50 gal", sheet["standard"], "contain")
    item = lab.add_item("slicker-plate", "SP-50-1", sheet, basis="deliver")
    picks = THERMOMETER | {"standard.prover": "VS-50C"}
    entries = {"instrument.basis": "deliver"}
    lab.submit(lab.draft(sheet, item, lab.add_job(item), picks=picks, entries=entries))


def add_adjusted_measure(lab: SampleLab) -> None:
    """As found, as left and the neck scale of NBSIR 73-287, Figure 5, in one report."""
    sheet = completed(
        lab.example("provers/nbsir-77-1214-unlike-metals"),
        meniscus="0.06 in³",
        process={"sd": "0.1 in³", "dof": 30},
    )
    sheet |= {"emptying_time": "30 s", "drain_time": "10 s", "report_units": ["in³", "L"]}
    sheet |= {"emptied_by": "pouring", "method_name": "NIST SOP 19"}
    sheet["instrument"] = sheet["instrument"] | {"tolerance": "0.05 %"}
    add_prover(lab, "VS-5", "5 gal", sheet["standards"][0], model="Slicker plate")
    spheres = {"diameter": "2.0000 in", "expanded_uncertainty": "0.0002 in", "k": "2"}
    lab.add_standard("spheres", "SPH-2", spheres, nominal="2 in")
    measure = lab.add_item("test-measure", "TM-5-39", sheet, material="Low-carbon steel")
    job = lab.add_job(measure)

    def transfer(readings: tuple[float, float], entries: dict[str, str]) -> DataSheet:
        runs = [
            {
                "fills": [{"standard": "VS-5", "water_temperature": "68.4 °F"}],
                "water_temperature": "68.6 °F",
                "scale_reading": reading,
            }
            for reading in readings
        ]
        picks = THERMOMETER | {"standards.0.prover": "VS-5"}
        return lab.draft(sheet | {"runs": runs}, measure, job, picks=picks, entries=entries)

    neck = lab.example("provers/neck-spheres") | {"water_temperature": "68.6 °F"}
    neck["instrument"] = {k: v for k, v in sheet["instrument"].items() if k in _NECK_KEYS}
    lab.issue(
        transfer((-1.2, -1.1), {"_stage": "as-found", "_seal_found": "SAMPLE-0417"}),
        transfer((0.1, 0.0), {"_stage": "as-left", "_seal_left": "SAMPLE-0892"}),
        lab.draft(neck, measure, job, picks={"standard.standard": "SPH-2"}),
    )


SAMPLES = [(30, add_two_standards), (31, add_reverse_transfer), (32, add_adjusted_measure)]
