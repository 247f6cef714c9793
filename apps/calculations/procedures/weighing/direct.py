"""NIST SP 250-72, 4.1.1, 4.1.2 and section 5: the vessel itself stands on the scale."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from ...outcomes.outcome import Severity, Value, value
from ...outcomes.vessel_results import RESULT_OF, record_emptying
from ...outcomes.worksheet import Worksheet
from ...physics.neck import in_divisions, neck_volume_of
from ...physics.viscosity import VISCOSITY_RANGE, viscosity_corrected, water_viscosity
from ...procedure import Procedure
from ...sheets import fields as f
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds, outside
from ...values.rounding import shown, significant
from ..vessels.result_checks import check_near_zero
from ..vessels.terms import ON_A_SCALE, stated_viscosity
from ..vessels.wording import state_emptying
from .bench import Bench, Water, water_values
from .neck_fit import NeckPoint, write_neck_fit
from .results import (
    Counted,
    conclude,
    from_two_readings,
    mean_retained,
    mean_temperature,
    measured_volume,
)
from .runs import SP_250_72_RUNS
from .scale import Scale, plain, water_volume
from .sheet import Filling, ScaleSheet, heavier_than

SOURCE = "NIST SP 250-72"


class DirectRun(Filling):
    drained: f.Mass
    full: Annotated[f.Mass, heavier_than("drained")]


class DirectSheet(ScaleSheet):
    dry: f.Mass | None = None
    runs: f.SomeRows[DirectRun]
    neck_points: f.Rows[DirectRun] = []
    report_viscosity_corrected: bool = False


class WeighedFilling(NamedTuple):
    """One filling, with the indicated masses of the vessel."""

    section: str
    water: Water
    air: Uncertain
    neck: float
    full: Uncertain
    drained: Uncertain


class Volumes(NamedTuple):
    """Of one run. All but `delivered` need the dry weight."""

    delivered: Uncertain
    contained: Uncertain = None
    retained: Uncertain = None
    corrected: Uncertain = None


def calculate_direct(sheet: DirectSheet, work: Worksheet) -> None:
    _describe(sheet, work)
    bench = Bench(sheet, work, slicker=True)
    scale = Scale(sheet, work, bench.densities)
    _check_dry(sheet, work)
    dry = None if sheet.dry is None else scale.mass(sheet.dry, "dry", "dry", "Dry vessel")
    runs, temperatures = [], []
    for index, run in enumerate(sheet.runs):
        weighed = _weigh(run, f"runs.{index}", f"Run {index + 1}", scale, bench)
        runs.append(_volumes(weighed, dry, bench))
        temperatures.append(weighed.water.t)
        work.runs.append(_row(run, weighed, runs[-1], bench))
    neck_points = _neck_points(sheet, dry, scale, bench)
    work.stop_on_problems()

    kept = {i: runs[i] for i in work.counted(sheet.runs, SP_250_72_RUNS, SOURCE)}
    scale.check_basis()
    state_emptying(sheet.emptied_by, work)
    record_emptying([sheet.emptying_time], [sheet.drain_time], work)
    viscosity = _viscosity_term(list(kept.values()), bench)
    counted = {index: _counted(sheet, index, run, bench) for index, run in kept.items()}
    conclude(_results(sheet, list(kept.values()), viscosity, bench), list(counted.values()), bench)
    if dry is not None:
        _check_viscosity_range(sheet, [temperatures[i] for i in kept], work)
        retained = {i: run.retained for i, run in kept.items()}
        work.results["retained_volume"] = mean_retained(retained, "drained", bench)
    work.results["water_temperature"] = mean_temperature(
        [temperatures[i] for i in kept], sheet.runs[0]
    )
    basis, division = RESULT_OF[sheet.instrument.basis], None
    if neck_points:
        at_zero = [
            NeckPoint(in_divisions(bench.item, run.scale_reading), run.volume)
            for run in counted.values()
        ]
        # A later filling at zero is known no better through the line than through the runs.
        error = work.repeatability([point.volume for point in at_zero], bench.unit, basis)
        if basis == "delivered":
            error = error + viscosity
        division = write_neck_fit([*at_zero, *neck_points], error, bench)
    readings = [run.scale_reading for run in counted.values()]
    check_near_zero(work.results[basis], bench.item, readings, work, division)


def _describe(sheet: DirectSheet, work: Worksheet) -> None:
    weighings = "full and drained" if sheet.dry is None else "dry, full and drained"
    section = "4.1.1" if sheet.instrument.division else "4.1.2"
    work.state(
        f"The levelled vessel was weighed {weighings}, with pure water, following {SOURCE}, "
        f"{section}. The weighings are corrected for the buoyancy of air."
    )
    if sheet.dry is not None:
        work.state("One dry weighing serves all the runs of the contained volume.")


def _check_dry(sheet: DirectSheet, work: Worksheet) -> None:
    if sheet.dry is not None:
        lightest = min(run.full for run in (*sheet.runs, *sheet.neck_points))
        if not exceeds(lightest, sheet.dry):
            work.problem(
                "dry", f"Dry, {sheet.dry.text}, is not lighter than full, {lightest.text}."
            )
    elif sheet.instrument.basis == "contain" or sheet.report_viscosity_corrected:
        cause = "The contained and the viscosity-corrected volume need the dry vessel's weight."
        work.refuse("dry", cause, blank=True)
    elif not sheet.uncertainty.viscosity:
        cause = (
            "Without the dry weight there is no contained volume, and the budget lacks the "
            "effect of viscosity."
        )
        work.finding("no-dry-weight", "dry", cause)


def _weigh(run: DirectRun, field: str, section: str, scale: Scale, bench: Bench) -> WeighedFilling:
    air = bench.densities.air(run, section=section)
    return WeighedFilling(
        section,
        bench.water(run, field, section),
        air,
        neck_volume_of(bench.item, run.scale_reading, f"{field}.scale_reading", bench.work),
        scale.mass(run.full, "filled", f"{field}.full", section),
        scale.mass(run.drained, "drained", f"{field}.drained", section),
    )


def _volume(weighed: WeighedFilling, dry: Uncertain, bench: Bench) -> tuple[Uncertain, Uncertain]:
    """The water and the vessel's volume: contained from a `dry` mass, and otherwise delivered."""
    name, symbol, equation = ("delivered", "m_d", 4) if dry is None else ("contained", "m_e", 3)
    tare = weighed.drained if dry is None else dry
    t, density = weighed.water
    v_t = water_volume(weighed.full - tare, density, weighed.air)
    bench.work.step(
        weighed.section,
        f"Water {name} (masses in kg, densities in kg/m³)",
        f"V_t = (m_f − {symbol}) / (ρ_w − ρ_a)",
        f"({plain(weighed.full)} − {plain(tare)}) / ({plain(density)} − {plain(weighed.air)})",
        bench.text(v_t),
        f"{SOURCE}, equation {equation}",
    )
    return v_t, bench.at_reference(
        v_t, weighed.neck, t, weighed.section, f"Volume {name}", f"{SOURCE}, equation 5"
    )


def _volumes(weighed: WeighedFilling, dry: Uncertain, bench: Bench) -> Volumes:
    water_out, delivered = _volume(weighed, None, bench)
    if dry is None:
        return Volumes(delivered)
    water_in, contained = _volume(weighed, dry, bench)
    retained, t, t_ref = water_in - water_out, weighed.water.t, bench.item.reference_temperature
    corrected = viscosity_corrected(contained, retained, t, t_ref)
    ratio = " / ".join(significant(water_viscosity(at) * 1e6, 6) for at in (t_ref, value_of(t)))
    bench.work.step(
        weighed.section,
        "Volume delivered, corrected for viscosity (ν in mm²/s)",
        "V_dv = V_c − V_r √[ν(t_ref) / ν(t_w)]",
        f"{bench.text(contained)} − {bench.text(retained)} × √({ratio})",
        bench.text(corrected),
        f"{SOURCE}, equations 15 and 16",
    )
    return Volumes(delivered, contained, retained, corrected)


def _row(run: DirectRun, weighed: WeighedFilling, volumes: Volumes, bench: Bench) -> dict[str, Any]:
    row: dict[str, Any] = water_values(weighed.water, run)
    row["air_density"] = value("ρ_a", weighed.air, "kg/m³", places=4, detail=True)
    if volumes.contained is not None:
        row["contained"] = bench.volume("Contained", volumes.contained)
    row["delivered"] = bench.volume("Delivered", volumes.delivered)
    if volumes.corrected is not None:
        row["delivered_viscosity_corrected"] = bench.volume(
            "Corrected for viscosity", volumes.corrected, detail=True
        )
    return row | ({"excluded": run.excluded} if run.excluded else {})


def _neck_points(sheet: DirectSheet, dry: Uncertain, scale: Scale, bench: Bench) -> list[NeckPoint]:
    if sheet.neck_points and not sheet.instrument.division:
        cause = "Neck points need the volume of one division. A slicker plate has no neck scale."
        bench.work.refuse("instrument.division", cause)
    tare = dry if sheet.instrument.basis == "contain" else None
    points = []
    for index, point in enumerate(sheet.neck_points):
        field, name = f"neck_points.{index}", f"Neck point {index + 1}"
        weighed = _weigh(point, field, name, scale, bench)
        _, volume = _volume(weighed, tare, bench)
        level = in_divisions(bench.item, point.scale_reading)
        points.append(NeckPoint(level, volume, point.excluded, field))
    return points


def _counted(sheet: DirectSheet, index: int, volumes: Volumes, bench: Bench) -> Counted:
    run, field = sheet.runs[index], f"runs.{index}"
    full, drained = (f"{field}.full", run.full), (f"{field}.drained", run.drained)
    delivered = from_two_readings(volumes.delivered, full, drained, bench)
    delivered = delivered._replace(scale_reading=run.scale_reading)
    if sheet.dry is None:
        return delivered
    if sheet.instrument.basis == "deliver":
        return delivered._replace(other=(volumes.contained, "dry"))
    contained = from_two_readings(volumes.contained, full, ("dry", sheet.dry), bench)
    return contained._replace(
        other=(volumes.delivered, drained[0]), scale_reading=run.scale_reading
    )


def _viscosity_term(runs: Sequence[Volumes], bench: Bench) -> Uncertain:
    """The correction that is not made bounds a rectangular distribution (SP 250-72, 7.1)."""
    if runs[0].corrected is None or bench.sheet.uncertainty.viscosity:
        return stated_viscosity(bench.item, bench.sheet, bench.work)
    correction = sum(value_of(run.corrected) - value_of(run.delivered) for run in runs) / len(runs)
    u = abs(correction) / 3**0.5
    return bench.work.term("Viscosity", u, bench.unit, distribution="rectangular")


def _results(
    sheet: DirectSheet, runs: Sequence[Volumes], viscosity: Uncertain, bench: Bench
) -> dict[str, Value]:
    source = f"{SOURCE}, section 4"
    delivered, contained, _, corrected = zip(*runs, strict=True)
    results = {"delivered": measured_volume(delivered, "delivered", source, bench, error=viscosity)}
    if sheet.dry is None:
        return results
    results["contained"] = measured_volume(contained, "contained", source, bench)
    on_request = sheet.report_viscosity_corrected
    results["delivered_viscosity_corrected"] = measured_volume(
        corrected, "delivered, corrected for viscosity,", source, bench, detail=not on_request
    )
    bench.work.state(
        "The delivered volume is not corrected for the viscosity of water at the reference "
        "temperature: that effect is part of its uncertainty."
        + (" The corrected volume follows equation 15 of the same source." if on_request else "")
    )
    return results


def _check_viscosity_range(
    sheet: DirectSheet, temperatures: Sequence[Uncertain], work: Worksheet
) -> None:
    for t in (sheet.instrument.reference_temperature, *map(value_of, temperatures)):
        if outside(t, *VISCOSITY_RANGE):
            cause = (
                "The formula for the viscosity of water is stated for 10 to 30 °C, and is used "
                f"here at {shown(t, '°C', 4)}."
            )
            severity: Severity = "warning" if sheet.report_viscosity_corrected else "note"
            work.finding("viscosity-range", "", cause, severity)
            return


PROCEDURES = [
    Procedure(
        "direct-weighing",
        "Gravimetric calibration by direct weighing",
        "NIST SP 250-72, 4.1.1 and 4.1.2",
        DirectSheet,
        calculate_direct,
        version=2,
        terms=ON_A_SCALE,
    )
]
