"""Piston pipettes with simulated readings: one adjusted, one with a leaking channel, one to do."""

import random
from collections.abc import Callable, Mapping
from typing import Any

from apps.calculations.procedures.pipette.piston import NAME
from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.drafts import start_sheet
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.pipettes.limits import piston_of
from apps.records.history import acting_as
from apps.standards.models import Standard

from ..sample_lab import SampleLab

BALANCE = "B-005"
ROOM = {
    "_unit.pressure": "hPa",
    **{"air.0.temperature": "21.2", "air.0.pressure": "1005", "air.0.humidity": "55"},
    **{"air.1.temperature": "21.3", "air.1.pressure": "1005", "air.1.humidity": "54"},
    **{"water_temperature.0": "21.0", "water_temperature.1": "21.1"},
}
TERMS = {
    "uncertainty.evaporation": "0.005 mg",
    "uncertainty.air_cushion": "0.03 %",
    "uncertainty.handling": "0.07 %",
    "uncertainty.setting": "0.02 %",
}
_MILLIGRAMS_IN_A_MICROLITRE = 0.99696


def add_pipette(lab: SampleLab, serial: str, nominal: str, **fields: Any) -> Item:
    item = lab.add_item(
        "piston-pipette", serial, nominal=nominal, reference_temperature="20 °C", **fields
    )
    piston = piston_of(item)
    piston.tip = f"Sample Works standard, {nominal}"
    piston.save()
    return item


def begun_sheet(lab: SampleLab, item: Item, job: Job | None, balance: str = BALANCE) -> DataSheet:
    """As a technician has it just before the first delivery."""
    with acting_as(lab.technician):
        sheet = start_sheet(NAME, item, job, lab.technician)
    picks = lab.bench_picks(balance).items()
    picked = {f"_pick.{slot}": str(Standard.objects.get(code=code).pk) for slot, code in picks}
    return lab.retype(sheet, picked | ROOM | TERMS)


def simulated_readings(
    entries: Mapping[str, str], error_of: Callable[[int], float] = lambda channel: 0.001
) -> dict[str, str]:
    """Ten for each row. `error_of` a channel is a share of the nominal volume."""
    nominal = parse_quantity(entries["instrument.nominal_volume"]) * 1e9
    generator, readings = random.Random(f"{nominal}{entries.get('_stage')}"), {}
    for row in range(int(entries["_rows.series"])):
        error = error_of(int(entries.get(f"series.{row}.channel", 1))) * nominal
        volume = parse_quantity(entries[f"series.{row}.set_volume"]) * 1e9 + error
        for at in range(10):
            mass = generator.gauss(volume, 0.0007 * nominal) * _MILLIGRAMS_IN_A_MICROLITRE
            readings[f"series.{row}.readings.{at}"] = f"{mass:.2f}"
    return readings


def add_pipettes(lab: SampleLab) -> None:
    values = {"expanded_uncertainty": "0.03 mg", "k": "2"}
    lab.add_standard("balance", BALANCE, values, model="52 g × 0.01 mg", serial=f"SN-{BALANCE}")
    single = add_pipette(lab, "P1000-41", "1000 µL")
    multichannel = add_pipette(lab, "M300-8", "300 µL", channels=8)
    waiting = add_pipette(lab, "P200-17", "200 µL")
    job = lab.add_job(single, multichannel, waiting)

    def tested(item: Item, stage: str, error_of: Callable[[int], float]) -> DataSheet:
        sheet = lab.retype(begun_sheet(lab, item, job), {"_stage": stage})
        return lab.retype(sheet, simulated_readings(sheet.entries, error_of))

    lab.issue(
        tested(single, "as-found", lambda _: 0.0095), tested(single, "as-left", lambda _: 0.001)
    )
    lab.submit(tested(multichannel, "", lambda channel: -0.022 if channel == 3 else 0.002))
    begun_sheet(lab, waiting, job)


SAMPLES = [(15, add_pipettes)]
