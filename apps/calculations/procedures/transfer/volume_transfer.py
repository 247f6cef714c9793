"""Filling a neck-scale vessel from standards: NBSIR 73-287, VII; NIST SP 250-72, 4.2.1, 4.2.2."""

import math
from collections import Counter
from collections.abc import Sequence

from ...outcomes.vessel_results import record_emptying, to_places_of
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.neck import in_divisions, true_division
from ...procedure import Procedure
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.quantities import Quantity
from ...values.rounding import shown
from ..vessels.agreement import RunVolume, check_runs_together, neck_entries
from ..vessels.result_checks import check_film, check_near_zero, check_neck
from ..vessels.terms import BY_TRANSFER
from ..vessels.usual import usual_film
from ..vessels.wording import state_emptying
from .adjustment import run_setting, write_adjustment
from .checks import check_agreement, check_basis, check_stated_densities
from .results import measured_volume, write_conditions, write_run, write_volume
from .sheet import Basis, FillingSheet
from .water import Reading, WorkingStandard, item_volume

RUNS_NEEDED = 2


def calculate(sheet: FillingSheet, work: Worksheet) -> None:
    item, runs = sheet.instrument, sheet.runs
    assert item.division, "the sheet refuses an item without a neck scale"
    work.state(
        "The volume was found by transferring water into the vessel from standards of known "
        "delivered volume, following NBSIR 73-287, section VII, and NIST SP 250-72, 4.2. The "
        "expansion of the water and of each vessel is corrected for."
    )
    names, bases = _standards_of_fills(sheet, work), _bases_of_runs(sheet, work)
    work.stop_on_problems()
    volumes = _run_volumes(sheet, names, bases, work)
    work.stop_on_problems()
    kept = work.counted(runs, RUNS_NEEDED, "NBSIR 73-287")
    by_basis = {b: [volumes[i] for i in kept if bases[i] == b] for b in dict.fromkeys(bases)}
    by_basis = {basis: group for basis, group in by_basis.items() if group}
    if item.basis not in by_basis:
        state = "dry" if item.basis == "contain" else "wet"
        cause = f"A volume to {item.basis} needs a run that counts and that began {state}."
        work.refuse("runs", cause, blank=True)
    for basis in by_basis:
        alike = {index: volumes[index] for index in kept if bases[index] == basis}
        check_agreement(alike, item.division, item.nominal_volume.unit, work)
        entered = [_entered(sheet, index, names[index], volumes[index]) for index in alike]
        check_runs_together(entered, item, item.nominal_volume, sheet, work, only_with_a_slip=True)
    _write_results(sheet, by_basis, work)
    readings = [runs[index].scale_reading for index in kept if bases[index] == item.basis]
    check_neck(work.results["volume"], item, readings, work)
    check_near_zero(work.results["volume"], item, readings, work)
    last = max(index for index in kept if bases[index] == item.basis)
    is_read_in_volumes = item.scale_marking == "volume" or isinstance(readings[-1], Quantity)
    write_adjustment(
        work.results["volume"],
        item.nominal_volume,
        item.calibrated_division or item.division,
        (last, in_divisions(item, runs[last].scale_reading)),
        work,
        item.division if is_read_in_volumes else None,
    )
    _describe(sheet, [names[index] for index in kept], list(by_basis), work)
    write_conditions(sheet, item, runs, kept, work)


def _entered(sheet: FillingSheet, index: int, names: list[str], volume: Uncertain) -> RunVolume:
    run, field = sheet.runs[index], f"runs.{index}"
    standards = {standard.id: standard for standard in sheet.standards}
    entries = neck_entries(sheet.instrument, run.scale_reading, f"{field}.scale_reading", -1)
    for position, (name, fill) in enumerate(zip(names, run.fills, strict=True)):
        its_field = f"{field}.fills.{position}.scale_reading"
        entries += neck_entries(standards[name], fill.scale_reading, its_field, 1)
    return RunVolume(value_of(volume), field, entries)


def _standards_of_fills(sheet: FillingSheet, work: Worksheet) -> list[list[str]]:
    """For each run, the ID of the standard of each fill."""
    listed = [standard.id for standard in sheet.standards]
    known, only = set(listed), listed[0] if len(listed) == 1 else ""
    names = [[fill.standard or only for fill in run.fills] for run in sheet.runs]
    for index, of_run in enumerate(names):
        for position, name in enumerate(of_run):
            field = f"runs.{index}.fills.{position}.standard"
            if not name:
                work.problem(field, "Name the standard that was emptied.", blank=True)
            elif name not in known:
                work.problem(field, f"“{name}” is not the ID of a standard on this sheet.")
    used = {name for of_run in names for name in of_run}
    for index, standard in enumerate(sheet.standards):
        field = f"standards.{index}"
        if listed.index(standard.id) < index:
            work.problem(f"{field}.id", f"{standard.id} is listed twice. List each standard once.")
        elif standard.id in used:
            check_basis(standard.id, standard.basis, "deliver", field, work)
        else:
            cause = f"No fill comes from {standard.id}. Remove it, or correct the fills."
            work.finding("standard-unused", f"{field}.id", cause)
    return names


def _bases_of_runs(sheet: FillingSheet, work: Worksheet) -> list[Basis]:
    """A run that begins dry measures the contained volume, and a wet one the delivered."""
    basis = sheet.instrument.basis
    if basis == "contain" and any(run.dry for run in sheet.runs):
        for index, run in enumerate(sheet.runs):
            if run.dry is None:
                cause = "Another run says that it began dry. Say whether this one did."
                work.problem(f"runs.{index}.dry", cause, blank=True)
    return [basis if run.dry is None else "contain" if run.dry else "deliver" for run in sheet.runs]


def _run_volumes(
    sheet: FillingSheet, names: list[list[str]], bases: list[Basis], work: Worksheet
) -> list[Uncertain]:
    item, densities = sheet.instrument, Densities(sheet, work)
    division = true_division(item)
    assert division
    standards = {s.id: WorkingStandard(s, sheet, densities, work) for s in sheet.standards}
    volumes = []
    for index, run in enumerate(sheet.runs):
        mass: Uncertain = 0.0
        for position, (name, fill) in enumerate(zip(names[index], run.fills, strict=True)):
            prefix = f"runs.{index}.fills.{position}."
            reading = Reading(
                prefix, fill.water_temperature, fill.scale_reading, fill.water_density
            )
            title = f"Fill {position + 1}: water from standard {name}"
            mass = mass + standards[name].mass_at(reading, run, f"Run {index + 1}", title)
        volume = item_volume(mass, item, run, run.scale_reading, index, densities)
        level = in_divisions(item, run.scale_reading)
        setting = run_setting(value_of(volume), level, item.nominal_volume, division, work)
        began = {"began": "dry" if bases[index] == "contain" else "wet"}
        write_run(
            item,
            run,
            mass,
            volume,
            work,
            correct_reading=setting,
            **began if len(set(bases)) > 1 else {},
        )
        if not run.excluded:
            stated = [run.water_density, *(fill.water_density for fill in run.fills)]
            check_stated_densities(sheet, stated, f"runs.{index}", work)
        volumes.append(volume)
    return volumes


def _write_results(
    sheet: FillingSheet, by_basis: dict[Basis, list[Uncertain]], work: Worksheet
) -> None:
    item = sheet.instrument
    unit = item.nominal_volume.unit
    means = {basis: _with_repeatability(basis, by_basis, unit, work) for basis in by_basis}
    measured = {b: measured_volume(item, b, by_basis[b], means[b], work) for b in by_basis}
    write_volume(item, item.basis, measured[item.basis], value_of(means[item.basis]), work)
    if len(by_basis) == 1:
        return
    if item.basis == "deliver":
        work.results["contained"] = measured["contain"]
    else:
        work.results["delivered"] = measured["deliver"]
    retained = value_of(means["contain"]) - value_of(means["deliver"])
    work.results["retained"] = to_places_of(
        measured["deliver"], "Water left on the walls", retained, detail=True
    )
    if retained < 0:
        cause = (
            f"The dry vessel took {shown(-retained, unit, 3)} less than the wet one, and should "
            "take more. Check which runs began dry, and their readings."
        )
        work.finding("contained-below-delivered", "runs", cause)
    elif retained > usual_film(item.nominal_volume):  # a neck is too coarse to show a thin one
        check_film(retained, item.nominal_volume, "runs", work)
    if max(map(len, by_basis.values())) < RUNS_NEEDED:
        cause = "A dry run and a wet one do not check each other. Make a second wet run."
        work.finding("too-few-runs", "runs", cause)


def _with_repeatability(
    basis: Basis, by_basis: dict[Basis, list[Uncertain]], unit: str, work: Worksheet
) -> Uncertain:
    """A single dry run scatters as the wet runs do, and takes their spread (SP 250-72, 7.2)."""
    own, most = by_basis[basis], max(by_basis.values(), key=len)
    if len(own) > 1 or len(most) == 1:
        name = "" if len(by_basis) == 1 else "dry runs" if basis == "contain" else "wet runs"
        return work.mean_of_runs(own, unit, name)
    stated = work.sheet.uncertainty
    of_one_run = math.sqrt(len(most)) if stated.repeatability == "mean" else 1
    scatter = work.repeatability(most, unit, "wet runs" if basis == "contain" else "dry runs")
    return own[0] + scatter * (1 if stated.process else of_one_run) + work.other_terms(unit)


def _describe(
    sheet: FillingSheet, names: Sequence[list[str]], bases: Sequence[Basis], work: Worksheet
) -> None:
    if "contain" in bases:
        work.state("For the contained volume, the vessel was dry inside before it was filled.")
    if "deliver" in bases:
        work.state(
            "For the delivered volume, the vessel was wetted, emptied and drained before it was "
            "filled."
        )
        state_emptying(sheet.emptied_by, work)
        record_emptying([sheet.emptying_time], [sheet.drain_time], work)
    fills = {
        " + ".join(f"{count} × {name}" for name, count in sorted(Counter(of_run).items()))
        for of_run in names
    }
    work.condition("Fills in a run", "; ".join(sorted(fills)))
    if len(fills) > 1:
        cause = f"Their fills differ ({'; '.join(sorted(fills))}). Check that none is left out."
        work.finding("fills-differ", "runs", cause)


PROCEDURES = [
    Procedure(
        "volume-transfer",
        "Calibration by volume transfer",
        "NBSIR 73-287, section VII; NIST SP 250-72, 4.2",
        FillingSheet,
        calculate,
        version=2,
        terms=BY_TRANSFER,
    )
]
