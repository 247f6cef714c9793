"""Transfers: the sources' examples, and simulated sheets beside them."""

from collections.abc import Mapping
from typing import Any

from apps.standards.models import Standard

from ..sample_lab import SampleLab

TIMES = {"emptying_time": "240 s", "drain_time": "30 s"}
THERMOMETER = {"water_thermometer": "T-1"}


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
    sheet = lab.example("provers/transfer-two-standards") | TIMES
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
    sheet = lab.example("provers/reverse-transfer") | TIMES | {"emptying_time": "75 s"}
    add_prover(lab, "VS-50C", "50 gal", sheet["standard"], "contain")
    item = lab.add_item("slicker-plate", "SP-50-1", sheet, basis="deliver")
    picks = THERMOMETER | {"standard.prover": "VS-50C"}
    entries = {"instrument.basis": "deliver"}
    lab.submit(lab.draft(sheet, item, lab.add_job(item), picks=picks, entries=entries))


SAMPLES = [(30, add_two_standards), (31, add_reverse_transfer)]
