"""SOP 14, 3.3 to 5: from each run's water to the reported volume, for either option."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...conformity import judge
from ...densities import Densities
from ...outcome import places_for, value
from ...quantities import Quantity
from ...rounding import shown, significant
from ...slip_checks import Weighed, check_swapped_digits
from ...uncertain import Uncertain, value_of
from ...vessels import (
    check_plausible,
    item_expansion,
    item_meniscus,
    neck_volume,
    vessel_certificate,
    volume_at_reference,
)
from ...worksheet import Worksheet
from .checks import check_room, check_water_drift
from .sheet import BalanceRun, BalanceSheet

RUNS_NEEDED = 2


class RunConditions(NamedTuple):
    section: str
    air: Uncertain
    t: Uncertain
    water: Uncertain


def conditions_of(run: BalanceRun, index: int, densities: Densities) -> RunConditions:
    section = f"Run {index + 1}"
    air = densities.air(run, section=section)
    t = densities.water_temperature(run.water_temperature, f"runs.{index}.water_temperature")
    return RunConditions(section, air, t, densities.water(t, section, run.water_density))


def write_results(
    sheet: BalanceSheet,
    runs: Sequence[BalanceRun],
    water_volume: Callable[[int], tuple[RunConditions, Uncertain]],
    work: Worksheet,
) -> None:
    item = sheet.instrument
    _check_marks(runs, work)
    check_room(sheet.air, sheet.air_corrections, "air", work)
    volumes = [_run_volume(sheet, run, i, *water_volume(i), work) for i, run in enumerate(runs)]
    work.stop_on_problems()
    kept = work.counted(runs, RUNS_NEEDED, "SOP 14")
    check_swapped_digits([_weighed(sheet, runs[i], i, volumes[i]) for i in kept], work)
    if runs[0].mark is None:
        work.results = _result(sheet, [volumes[i] for i in kept], item.nominal_volume, "", work)
        work.results.pop("verdict", None)
        work.certificate = vessel_certificate(item, work.results["volume"], item.basis)
    else:
        work.captions["marks"] = "Results at each mark"
        rows = [_mark_row(sheet, mark, runs, volumes, work) for mark in _marks(runs)]
        work.results["marks"] = [row for row in rows if row]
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
    at: RunConditions,
    v_t: Uncertain,
    work: Worksheet,
) -> Uncertain:
    item, field = sheet.instrument, f"runs.{index}"
    unit, t_ref = item.nominal_volume.unit, item.reference_temperature
    # SOP 14 sets the meniscus on the mark, so a neck scale needs a reading only if it was not.
    neck = neck_volume(item.division, run.scale_reading or 0.0, f"{field}.scale_reading", work)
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
        check_room(run.air, run.air_corrections or sheet.air_corrections, f"{field}.air", work)
    work.runs.append(row)
    return volume


def _mark_row(
    sheet: BalanceSheet,
    mark: Quantity,
    runs: Sequence[BalanceRun],
    volumes: list[Uncertain],
    work: Worksheet,
) -> dict[str, Any]:
    pairs = zip(runs, volumes, strict=True)
    kept = [volume for run, volume in pairs if _same(run.mark, mark) and not run.excluded]
    if len(kept) < RUNS_NEEDED:
        cause = f"SOP 14 asks for 2 runs at each mark, and the {mark.text} mark counts {len(kept)}."
        work.finding("too-few-runs", "runs", cause)
    if not kept:
        return {}
    shown_mark = value("Mark", mark, sheet.instrument.nominal_volume.unit)
    return {"mark": shown_mark} | _result(sheet, kept, mark, f"{mark.text} mark", work)


def _result(
    sheet: BalanceSheet, volumes: list[Uncertain], nominal: Quantity, name: str, work: Worksheet
) -> dict[str, Any]:
    item = sheet.instrument
    unit = item.nominal_volume.unit
    mean = work.mean_of_runs(volumes, unit, name)
    basis = "contained" if item.basis == "contain" else "delivered"
    volume = work.measured(f"Volume {basis} at {item.reference_temperature.text}", mean, unit)
    work.step(
        "Result",
        f"Mean of the runs that count{f', {name}' if name else ''}",
        "V = Σ V_ref / n",
        f"({' + '.join(shown(value_of(v), unit) for v in volumes)}) / {len(volumes)}",
        shown(value_of(mean), unit),
        "NIST SOP 14, 3.3",
    )
    places = len(volume["text"].partition(".")[2])
    error = value("Difference from nominal", value_of(mean) - nominal, unit, places=places)
    row: dict[str, Any] = {"volume": volume, "error": error}
    if item.tolerance:
        row["verdict"] = judge(volume, nominal, item.tolerance, work, capacity=item.nominal_volume)
    return row


def _describe(sheet: BalanceSheet, counted: int, work: Worksheet) -> None:
    item = sheet.instrument
    if item.basis == "contain":
        work.state("The vessel was clean and dry before each filling.")
    else:
        work.state("The volume is that which the wetted vessel delivers.")
        if sheet.drain_time is None and sheet.delivery_time is None:
            cause = "A delivered volume holds only for its delivery and drain times. Record them."
            work.finding("no-drain-time", "drain_time", cause)
    if item.division:
        work.condition(
            "Neck scale", f"Results are for a reading of 0; one division is {item.division.text}"
        )
    if sheet.delivery_time is not None:
        work.condition("Delivery time", sheet.delivery_time.text)
    if sheet.drain_time is not None:
        work.condition("Drain time after the main flow", sheet.drain_time.text)
    work.condition("Runs counted", str(counted))
