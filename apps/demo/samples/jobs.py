"""A job half done at the bench, from confirmed set-ups. Its readings are simulated."""

import random

from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.binding import PICK
from apps.datasheets.drafts import start_sheet
from apps.datasheets.models import DataSheet
from apps.fieldwork.tolerances import confirm, fingerprint
from apps.fieldwork.vessel_classes import record_of
from apps.instruments.models import Item, Job
from apps.records.history import acting_as
from apps.setups.changes import decide, keep_as_set_up
from apps.standards.models import Standard

from ..sample_lab import SampleLab

ROOM = {
    **{"air.0.temperature": "21.2", "air.0.pressure": "751.6", "air.0.humidity": "46"},
    **{"air.1.temperature": "21.3", "air.1.pressure": "751.5", "air.1.humidity": "46"},
}
GLASS = {"material": "Borosilicate glass", "expansion": "0.0000099 /°C"}
STEEL = {"material": "Stainless steel", "expansion": "0.0000477 /°C"}
_GRAMS_IN_A_MILLILITRE = 0.99697  # in borosilicate, at 21 °C and 1000 hPa


def picked(picks: dict[str, str]) -> dict[str, str]:
    return {PICK + slot: str(Standard.objects.get(code=code).pk) for slot, code in picks.items()}


def weighings(sheet: DataSheet, weight: float, error: float = 0) -> dict[str, str]:
    """Of a SOP 14 sheet. `weight` is the standard's in g, and `error` a share of the volume."""
    nominal, chance = parse_quantity(sheet.item.nominal) * 1e6, random.Random(sheet.item.serial)
    runs, readings = int(sheet.entries["_rows.runs"]), dict(ROOM)
    for run in range(runs):
        mark = nominal * (run // 2 + 1) / (runs // 2)
        water = (
            mark * (1 + error) + chance.uniform(-1, 1) * 2e-5 * nominal
        ) * _GRAMS_IN_A_MILLILITRE
        cells = {"zero": "0.0000", "standard": f"{weight:.4f}", "empty": "61.2500"}
        cells |= {"filled": f"{61.25 + water:.4f}", "mark": f"{mark:g}" * (runs > 2)}
        cells |= {"water_temperature": "21.0", "water_temperature_after": "21.0"}
        readings |= {f"runs.{run}.{name}": text for name, text in cells.items()}
    return readings


def transfers(reading: float) -> dict[str, str]:
    readings = dict(ROOM)
    for run in (0, 1):
        cells = {"fills.0.water_temperature": "20.9", "water_temperature": "21.0"}
        cells["scale_reading"] = f"{reading + run / 10:.1f}"
        readings |= {f"runs.{run}.{name}": text for name, text in cells.items()}
    return readings


def _from_one_set_up(
    lab: SampleLab, procedure: str, items: list[Item], job: Job, equipment: dict[str, str]
) -> list[DataSheet]:
    """The first sheet gives the laboratory its own set-up, which the others start from."""
    with acting_as(lab.technician):
        first = lab.retype(start_sheet(procedure, items[0], job, lab.technician), equipment)
        revision = keep_as_set_up(first, lab.technician)
    with acting_as(lab.supervisor):
        decide(revision.set_up, revision.number, lab.supervisor, confirm=True)
    first.refresh_from_db()
    with acting_as(lab.technician):
        return [first, *(start_sheet(procedure, one, job, lab.technician) for one in items[1:])]


def add_job_at_the_bench(lab: SampleLab) -> None:
    owner = {"customer": lab.add_customer("Specimen Testing Services")}
    glass = owner | GLASS | {"basis": "contain", "reference_temperature": "20 °C"}
    glass |= {"nominal": "250 mL", "accuracy_class": "ISO 1042 A", "tolerance": "0.15 mL"}
    steel = owner | STEEL | {"basis": "deliver", "reference_temperature": "60 °F"}
    steel |= {"nominal": "5 gal", "division": "1 in³", "scale_marking": "divisions"}
    flasks = [lab.add_item("flask", f"VF-{n}", None, **glass) for n in range(101, 107)]
    measures = [
        lab.add_item("test-measure", f"M-{n}", None, tolerance="0.05 %", **steel)
        for n in (21, 22, 23)
    ]
    job = lab.add_job(*flasks, *measures, days_ago=3)
    job.promised = lab.days_ago(-4)
    job.save()
    tolerance = record_of(flasks[0])
    assert tolerance
    with acting_as(lab.supervisor):
        confirm(tolerance.pk, lab.supervisor, fingerprint(tolerance))

    equipment = picked(lab.bench_picks() | {"weights.0.weight": "B"})
    sheets = _from_one_set_up(lab, "balance-one-point", flasks, job, equipment)
    errors = (2e-4, -1e-4, 3e-4, 9e-4)
    weighed = [lab.retype(s, weighings(s, 500, e)) for s, e in zip(sheets, errors, strict=False)]
    for sheet in weighed[:2]:
        lab.submit(sheet)

    equipment = picked({"water_thermometer": "T-1", "standards.0.prover": "VS-5"})
    sheets = _from_one_set_up(lab, "volume-transfer", measures, job, equipment)
    for sheet, reading in zip(sheets, (0.1, -1.3), strict=False):
        lab.retype(sheet, transfers(reading))


SAMPLES = [(95, add_job_at_the_bench)]
