"""SOP 14, 3.3 to 5: from each run's water to the reported volume, for either option."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...outcomes.outcome import places_for, value
from ...outcomes.vessel_results import RESULT_OF, error_of, mean_step, record_runs, record_time
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.neck import neck_volume_of
from ...physics.vessels import (
    check_plausible,
    item_expansion,
    item_meniscus,
    readings_from_the_mark,
    vessel_certificate,
    volume_at_reference,
)
from ...sheets.slip_checks import Weighed, check_swapped_digits
from ...uncertainty.conformity import judge
from ...uncertainty.outliers import check_scatter
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ..vessels.agreement import RunVolume, check_runs_together, neck_entries, weighed_entries
from ..vessels.result_checks import check_against_tolerance, check_near_zero, check_neck
from ..vessels.terms import REPEATABILITY, stated_viscosity
from ..vessels.wording import state_emptying, state_level
from .checks import check_room, check_water_drift, check_water_read_again
from .sheet import BalanceRun, BalanceSheet

RUNS_NEEDED = 2


class RunConditions(NamedTuple):
    section: str
    air: Uncertain
    t: Uncertain
    water: Uncertain


def conditions_of(run: BalanceRun, index: int, densities: Densities) -> RunConditions:
    section, field, counts = f"Run {index + 1}", f"runs.{index}", not run.excluded
    air = densities.air(run, section=section)
    t, water = densities.water_of(
        run.water_temperature, run.water_density, field, section, counts=counts
    )
    if counts:
        densities.check_settled(t, f"{field}.water_temperature")
    return RunConditions(section, air, t, water)


def write_results(
    sheet: BalanceSheet,
    runs: Sequence[BalanceRun],
    water_volume: Callable[[int], tuple[RunConditions, Uncertain]],
    work: Worksheet,
) -> None:
    item = sheet.instrument
    _check_marks(runs, work)
    check_room(sheet, runs, work)
    readings = readings_from_the_mark([run.scale_reading for run in runs])
    volumes = [
        _run_volume(sheet, run, i, readings[i], *water_volume(i), work)
        for i, run in enumerate(runs)
    ]
    work.stop_on_problems()
    kept = work.counted(runs, RUNS_NEEDED, "SOP 14")
    check_water_read_again(runs, work)
    if runs[0].mark is None:
        counted = {i: volumes[i] for i in kept}
        work.results = _result(sheet, runs, counted, item.nominal_volume, "", work)
        check_neck(work.results["volume"], item, [readings[i] for i in kept], work)
        check_near_zero(work.results["volume"], item, [readings[i] for i in kept], work)
        work.results.pop("verdict", None)
        work.certificate = vessel_certificate(item, work.results["volume"], item.basis)
    else:
        work.captions["marks"] = "Results at each mark"
        rows = [_mark_row(sheet, mark, runs, volumes, work) for mark in _marks(runs)]
        work.results["marks"] = [row for row in rows if row]
    check_swapped_digits([_weighed(sheet, runs[i], i, volumes[i]) for i in kept], work)
    _describe(sheet, len(kept), work)


def _check_marks(runs: Sequence[BalanceRun], work: Worksheet) -> None:
    if any(run.mark for run in runs):
        for index, run in enumerate(runs):
            if run.mark is None:
                work.problem(f"runs.{index}.mark", "Other runs name their mark. Name this one's.")


def _same(mark: Quantity | None, other: Quantity) -> bool:
    return mark is not None and math.isclose(mark, other, rel_tol=1e-9)


def _marks(runs: Sequence[BalanceRun]) -> list[Quantity]:
    marks: list[Quantity] = []
    for run in runs:
        if run.mark and not any(_same(run.mark, mark) for mark in marks):
            marks.append(run.mark)
    return sorted(marks)


def _weighed(sheet: BalanceSheet, run: BalanceRun, index: int, volume: Uncertain) -> Weighed:
    nominal = run.mark or sheet.instrument.nominal_volume
    fields = (f"runs.{index}.filled", f"runs.{index}.empty")
    return Weighed(value_of(volume), nominal, run.filled, run.empty, *fields)


def _run_volume(
    sheet: BalanceSheet,
    run: BalanceRun,
    index: int,
    scale_reading: float | None,
    at: RunConditions,
    v_t: Uncertain,
    work: Worksheet,
) -> Uncertain:
    item, field = sheet.instrument, f"runs.{index}"
    unit, t_ref = item.nominal_volume.unit, item.reference_temperature
    neck = neck_volume_of(item, scale_reading, f"{field}.scale_reading", work)
    at_mark = v_t - neck + item_meniscus(item, sheet, work)
    volume = volume_at_reference(at_mark, item_expansion(item, sheet, work), at.t, t_ref)
    v_t_text = shown(value_of(v_t), unit)
    work.step(
        at.section,
        f"Volume at {t_ref.text}",
        f"V_ref = {'(V_t − h)' if neck else 'V_t'} [1 − α (t_w − t_ref)]",
        f"{f'({v_t_text} − {shown(neck, unit)})' if neck else v_t_text} × "
        f"[1 − {significant(item.expansion)} × "
        f"({significant(value_of(at.t))} − {significant(t_ref)})]",
        shown(value_of(volume), unit),
        "NIST SOP 14, 3.4",
    )
    places = places_for(item.nominal_volume, unit, 8)
    row: dict[str, Any] = {"mark": value("Mark", run.mark, unit)} if run.mark else {}
    row |= {
        "air_density": value("ρ_a", at.air, "kg/m³", places=6, detail=True),
        "water_density": value("ρ_w", at.water, "kg/m³", places=5, detail=True),
        "water_volume": value("V_t", v_t, unit, places=places, detail=True),
        "volume": value(f"V at {t_ref.text}", volume, unit, places=places),
    }
    if run.excluded:
        row["excluded"] = run.excluded
    else:
        weighed = _weighed(sheet, run, index, volume)
        check_plausible(volume, weighed.nominal, f"{field}.filled", work, weighed.hint)
        check_water_drift(run, field, work)
    work.runs.append(row)
    return volume


def _mark_row(
    sheet: BalanceSheet,
    mark: Quantity,
    runs: Sequence[BalanceRun],
    volumes: list[Uncertain],
    work: Worksheet,
) -> dict[str, Any]:
    kept = {
        i: volumes[i] for i, run in enumerate(runs) if _same(run.mark, mark) and not run.excluded
    }
    if len(kept) < RUNS_NEEDED:
        cause = f"SOP 14 asks for 2 runs at each mark, and the {mark.text} mark counts {len(kept)}."
        work.finding("too-few-runs", "runs", cause)
    if not kept:
        return {}
    shown_mark = value("Mark", mark, sheet.instrument.nominal_volume.unit)
    return {"mark": shown_mark} | _result(sheet, runs, kept, mark, f"{mark.text} mark", work)


def _result(
    sheet: BalanceSheet,
    runs: Sequence[BalanceRun],
    kept: dict[int, Uncertain],
    nominal: Quantity,
    name: str,
    work: Worksheet,
) -> dict[str, Any]:
    item = sheet.instrument
    unit, volumes = item.nominal_volume.unit, list(kept.values())
    mean = work.mean_of_runs(volumes, unit, name)
    if item.basis == "deliver":
        mean = mean + stated_viscosity(item, sheet, work)
    _check_runs(sheet, runs, kept, nominal, work)
    label = f"Volume {RESULT_OF[item.basis]} at {item.reference_temperature.text}"
    volume = work.measured(label, mean, unit)
    mean_step(volumes, f"{label}, {name}" if name else label, "V", unit, "NIST SOP 14, 3.3", work)
    off, capacity = value_of(mean) - nominal, item.nominal_volume
    error = error_of(volume, "Difference from nominal", off, item.tolerance, capacity)
    check_against_tolerance(volume, nominal, item, work)
    row: dict[str, Any] = {"volume": volume, "error": error}
    if item.tolerance:
        row["verdict"] = judge(volume, nominal, item.tolerance, work, capacity=capacity)
    return row


def _check_runs(
    sheet: BalanceSheet,
    runs: Sequence[BalanceRun],
    kept: dict[int, Uncertain],
    nominal: Quantity,
    work: Worksheet,
) -> None:
    item = sheet.instrument
    by_field = {f"runs.{index}.filled": volume for index, volume in kept.items()}
    check_scatter(by_field, item.nominal_volume.unit, work)
    volumes = [
        RunVolume(
            value_of(volume),
            f"runs.{i}.filled",
            weighed_entries(_weighed(sheet, runs[i], i, volume))
            + neck_entries(item, runs[i].scale_reading, f"runs.{i}.scale_reading", -1),
        )
        for i, volume in kept.items()
    ]
    check_runs_together(volumes, item, nominal, sheet, work)
    # One mark of a buret may repeat to the last digit by chance, and the others show the scatter.
    is_alike = len({run.volume for run in volumes}) == 1 and runs[0].mark is None
    if is_alike and not sheet.uncertainty.process:
        work.term(REPEATABILITY.label, None)


def _describe(sheet: BalanceSheet, counted: int, work: Worksheet) -> None:
    item = sheet.instrument
    state_level(item, work)
    if item.basis == "contain":
        work.state("The vessel was clean and dry before each filling.")
    else:
        work.state("The volume is that which the wetted vessel delivers.")
        state_emptying(sheet.emptied_by, work)
        if sheet.drain_time is None and sheet.delivery_time is None:
            cause = "A delivered volume holds only for its delivery and drain times. Record them."
            work.finding("no-drain-time", "drain_time", cause)
    record_time("Delivery time", [sheet.delivery_time], work)
    record_time("Drain time after the main flow", [sheet.drain_time], work)
    record_runs(item, counted, work)
