"""NBSIR 73-287, VI: a test measure's volumes from its empty, full and drained weighings."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...outcomes.outcome import value
from ...outcomes.vessel_results import RESULT_OF, record_emptying, record_time
from ...outcomes.worksheet import Worksheet
from ...physics.neck import neck_volume_of
from ...procedure import Procedure
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.rounding import shown
from ..vessels.result_checks import check_near_zero
from ..vessels.terms import ON_AN_EQUAL_ARM_BALANCE, stated_viscosity
from ..vessels.wording import state_emptying
from .bench import Bench, Water, water_values
from .check_pour import write_check_pours
from .equal_arm import SOURCE, Balance, Weighed, check_points, g_per_cm3, grams, standards_of
from .results import (
    Counted,
    conclude,
    mean_retained,
    mean_temperature,
    measured_volume,
)
from .runs import counted_substitutions
from .scale import water_volume
from .stacks import Stack, WeightBox, masses_of
from .substitution_sheet import SubstitutionRun, SubstitutionSheet

_SUBSCRIPTS = {"empty": "₁", "full": "₂", "drained": "₃"}


class Volumes(NamedTuple):
    """Of one run. The last two need the drained weighing."""

    t: Uncertain
    water: Uncertain
    contained: Uncertain
    retained: Uncertain = None
    delivered: Uncertain = None


def calculate_substitution(sheet: SubstitutionSheet, work: Worksheet) -> None:
    names = _weighings_made(sheet, work)
    work.state(
        f"The vessel was weighed {', '.join(names[:-1])} and {names[-1]} against standard "
        f"weights, by double substitution on an equal-arm balance, following {SOURCE}. It was "
        "clean and dry at the start, and levelled when its scale was read. The water was pure, "
        "and each weighing is corrected for the buoyancy of air."
    )
    bench = Bench(sheet, work, slicker=True)
    runs = [
        _volumes(sheet.runs[index], index, weighed, bench)
        for index, weighed in enumerate(_weigh_runs(sheet, names, bench))
    ]
    work.stop_on_problems()
    kept = {i: runs[i] for i in counted_substitutions(sheet.runs, SOURCE, work)}
    _record_times(sheet, list(kept), work)
    errors = {"delivered": stated_viscosity(bench.item, sheet, work)} if "drained" in names else {}
    results = {
        name: measured_volume(
            [getattr(run, name) for run in kept.values()], name, SOURCE, bench, error=error
        )
        for name, error in (errors | {"contained": 0.0}).items()
    }
    counted = [
        _counted(sheet, index, run)._replace(scale_reading=sheet.runs[index].scale_reading)
        for index, run in kept.items()
    ]
    conclude(results, counted, bench)
    readings = [run.scale_reading for run in counted]
    check_near_zero(results[RESULT_OF[bench.item.basis]], bench.item, readings, work)
    if "drained" in names:
        retained = {i: run.retained for i, run in kept.items()}
        work.results["retained_volume"] = mean_retained(retained, "drained", bench)
    temperatures = [run.t for run in kept.values()]
    work.results["water_temperature"] = mean_temperature(temperatures, sheet.runs[0])
    poured = {
        index: (run.water - run.retained, run.t)
        for index, run in enumerate(runs)
        if sheet.runs[index].check_pour
    }
    write_check_pours(sheet, poured, bench)


def _counted(sheet: SubstitutionSheet, index: int, run: Volumes) -> Counted:
    field = f"runs.{index}"
    if sheet.instrument.basis == "deliver":
        return Counted(run.delivered, f"{field}.full", other=(run.contained, f"{field}.empty"))
    other = None if run.delivered is None else (run.delivered, f"{field}.drained")
    return Counted(run.contained, f"{field}.full", other=other)


def _weighings_made(sheet: SubstitutionSheet, work: Worksheet) -> list[str]:
    """A vessel that is calibrated only to contain may do without the third weighing."""
    drains = any(run.drained or run.check_pour for run in sheet.runs)
    if sheet.instrument.basis == "contain" and not drains:
        return ["empty", "full"]
    cause = "Weigh the drained vessel: the volume that it delivers needs that."
    for index, run in enumerate(sheet.runs):
        if run.drained is None:
            work.problem(f"runs.{index}.drained", cause, blank=True)
    work.stop_on_problems()
    return ["empty", "full", "drained"]


def _weigh_runs(
    sheet: SubstitutionSheet, names: list[str], bench: Bench
) -> Iterator[dict[str, Weighed]]:
    work = bench.work
    box, balance = WeightBox(sheet.weights, work), Balance(sheet, bench)
    stacks: dict[str, list[Stack]] = {name: [] for name in names}
    for index, run in enumerate(sheet.runs):
        for name in names:
            weighing, field = getattr(run, name), f"runs.{index}.{name}"
            check_points(weighing, field, work)
            stacks[name].append(standards_of(weighing, field, box, work))
    work.stop_on_problems()
    box.check_all_used()
    masses = {name: masses_of(stacks[name], f"Mass standards, {name}", "g", work) for name in names}
    for i, run in enumerate(sheet.runs):
        yield {n: balance.weigh(run, i, n, stacks[n][i], masses[n][i]) for n in names}


def _volumes(
    run: SubstitutionRun, index: int, weighed: dict[str, Weighed], bench: Bench
) -> Volumes:
    field, section = f"runs.{index}", f"Run {index + 1}, volumes"
    for name in weighed.keys() - {"full"}:
        if value_of(weighed["full"].load) <= value_of(weighed[name].load):
            cause = "The full vessel is not the heaviest. Are two weighings swapped?"
            bench.work.problem(f"{field}.full", cause)
            break
    water = bench.water(run, field, section, run.full.water_density, f"{field}.full")
    neck = neck_volume_of(bench.item, run.scale_reading, f"{field}.scale_reading", bench.work)
    v_w = _water_in("full", weighed, water, section, bench)
    contained = bench.at_reference(
        v_w, neck, water.t, section, "Volume contained", f"{SOURCE}, equation 5"
    )
    volumes = Volumes(water.t, v_w, contained)
    if "drained" in weighed:
        v_r = _water_in("drained", weighed, water, section, bench)
        title, source = "Volume delivered, with V_t = V_w − V_Rw,", f"{SOURCE}, equations 5 and 9"
        delivered = bench.at_reference(v_w - v_r, neck, water.t, section, title, source)
        volumes = volumes._replace(retained=v_r, delivered=delivered)
    bench.work.runs.append(_row(run, weighed, water, volumes, bench))
    return volumes


def _water_in(
    name: str, weighed: dict[str, Weighed], water: Water, section: str, bench: Bench
) -> Uncertain:
    """The water in the full or the drained vessel.        NBSIR 73-287, equations 4 and 6"""
    wet, empty, number = weighed[name], weighed["empty"], _SUBSCRIPTS[name]
    symbol, equation = ("V_w", 4) if name == "full" else ("V_Rw", 6)
    volume = water_volume(wet.load - empty.load, water.density, wet.air)
    bench.work.step(
        section,
        f"Water in the {name} vessel (masses in g, densities in g/cm³)",
        f"{symbol} = (L{number} − L₁) / (ρ_w − ρ{number})",
        f"({grams(wet.load)} − {grams(empty.load)}) / "
        f"({g_per_cm3(water.density)} − {g_per_cm3(wet.air)})",
        shown(value_of(volume), "cm³"),
        f"{SOURCE}, equation {equation}",
    )
    return volume


def _row(
    run: SubstitutionRun, weighed: dict[str, Weighed], water: Water, volumes: Volumes, bench: Bench
) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for name, one in weighed.items():
        label = f"A{_SUBSCRIPTS[name]}"
        row[f"difference_{name}"] = value(label, one.difference, "g", places=6, detail=True)
        row[name] = {
            "standards_mass": value("M_s", one.stack.mass, "g", places=4, detail=True),
            "standards_volume": value("V_s", one.stack.volume, "cm³", places=2, detail=True),
            "air_density": value("ρ_a", one.air, "g/cm³", places=8, detail=True),
            "points": [value("O", point, "", detail=True) for point in one.points],
        }
    row |= water_values(water, run)
    row["water_volume"] = bench.volume("V_w", volumes.water, detail=True)
    if volumes.retained is not None:
        row["retained_volume"] = bench.volume("V_Rw", volumes.retained, detail=True)
    row["contained"] = bench.volume("Contained", volumes.contained)
    if volumes.delivered is not None:
        row["delivered"] = bench.volume("Delivered", volumes.delivered)
    return row | ({"excluded": run.excluded} if run.excluded else {})


def _record_times(sheet: SubstitutionSheet, kept: list[int], work: Worksheet) -> None:
    runs = [sheet.runs[index] for index in kept]
    record_time("Mix time", (run.mix_time for run in runs), work)
    if runs[0].drained:
        state_emptying(sheet.emptied_by, work)
        record_emptying(
            (sheet.emptying_time if r.emptying_time is None else r.emptying_time for r in runs),
            (sheet.drain_time if r.drain_time is None else r.drain_time for r in runs),
            work,
            prefix=f"runs.{kept[0]}." if len(kept) == 1 else "",
        )


PROCEDURES = [
    Procedure(
        "double-substitution",
        "Gravimetric calibration by double substitution",
        "NBSIR 73-287",
        SubstitutionSheet,
        calculate_substitution,
        version=2,
        terms=ON_AN_EQUAL_ARM_BALANCE,
    )
]
