"""Emptying a slicker-plate prover into a neck-scale standard: NIST SP 250-72, 4.2.3."""

from ...outcomes.vessel_results import record_emptying
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...procedure import Procedure
from ...uncertainty.uncertain import value_of
from ..vessels.agreement import RunVolume, check_runs_together, neck_entries
from ..vessels.result_checks import check_near_zero, check_neck
from ..vessels.terms import BY_TRANSFER
from ..vessels.wording import state_emptying
from .checks import check_agreement, check_basis, check_stated_densities
from .results import measured_volume, write_conditions, write_run, write_volume
from .sheet import EmptyingSheet
from .water import Reading, WorkingStandard, item_volume

RUNS_NEEDED = 5


def calculate(sheet: EmptyingSheet, work: Worksheet) -> None:
    item, division = sheet.instrument, sheet.standard.division
    if division is None:
        cause = "The standard that takes the water needs a neck scale on which to read its level."
        work.refuse("standard.division", cause)
    work.state(
        "The delivered volume was found by emptying the vessel into a dry neck-scale standard of "
        "known contained volume, following NIST SP 250-72, 4.2.3. The expansion of the water and "
        "of each vessel is corrected for."
    )
    check_basis(sheet.standard.id, sheet.standard.basis, "contain", "standard", work)
    densities = Densities(sheet, work)
    standard = WorkingStandard(sheet.standard, sheet, densities, work)
    volumes = []
    for index, run in enumerate(sheet.runs):
        reading = Reading(
            f"runs.{index}.standard_",
            run.standard_water_temperature,
            run.standard_scale_reading,
            run.standard_water_density,
        )
        mass = standard.mass_at(reading, run, f"Run {index + 1}", f"Water in {standard.name}")
        volumes.append(item_volume(mass, item, run, run.scale_reading, index, densities))
        write_run(item, run, mass, volumes[-1], work)
        if not run.excluded:
            stated = [run.water_density, run.standard_water_density]
            check_stated_densities(sheet, stated, f"runs.{index}", work)
    work.stop_on_problems()
    counted = work.counted(sheet.runs, RUNS_NEEDED, "NIST SP 250-72")
    kept = [volumes[index] for index in counted]
    check_agreement(dict(zip(counted, kept, strict=True)), division, item.nominal_volume.unit, work)
    entered = [_entered(sheet, index, value_of(volumes[index])) for index in counted]
    check_runs_together(entered, item, item.nominal_volume, sheet, work, only_with_a_slip=True)
    state_emptying(sheet.emptied_by, work)
    record_emptying([sheet.emptying_time], [sheet.drain_time], work)
    mean = work.mean_of_runs(kept, item.nominal_volume.unit)
    volume = measured_volume(item, "deliver", kept, mean, work)
    write_volume(item, "deliver", volume, value_of(mean), work)
    readings = [sheet.runs[index].scale_reading for index in counted]
    check_neck(volume, item, readings, work)
    check_near_zero(volume, item, readings, work)
    write_conditions(sheet, item, sheet.runs, counted, work)


def _entered(sheet: EmptyingSheet, index: int, volume: float) -> RunVolume:
    run, field = sheet.runs[index], f"runs.{index}"
    entries = [
        *neck_entries(sheet.instrument, run.scale_reading, f"{field}.scale_reading", -1),
        *neck_entries(
            sheet.standard, run.standard_scale_reading, f"{field}.standard_scale_reading", 1
        ),
    ]
    return RunVolume(volume, field, entries)


PROCEDURES = [
    Procedure(
        "reverse-transfer",
        "Calibration by transfer into a standard",
        "NIST SP 250-72, 4.2.3",
        EmptyingSheet,
        calculate,
        version=2,
        terms=BY_TRANSFER,
    )
]
