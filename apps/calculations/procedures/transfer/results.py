"""From the runs of a transfer, in either direction, to its result and the report's wording."""

import statistics
from collections.abc import Sequence
from typing import Any

from ...conformity import judge
from ...densities import corrected, span_text
from ...outcome import Value, places_for, value
from ...rounding import shown
from ...sheet import Vessel
from ...uncertain import Uncertain, value_of
from ...vessels import check_plausible, vessel_certificate
from ...worksheet import Worksheet
from .sheet import Basis, ItemRun, TransferSheet

_PARTICIPLES = {"contain": "contained", "deliver": "delivered"}


def write_run(
    item: Vessel, run: ItemRun, mass: Uncertain, volume: Uncertain, work: Worksheet, **more: Any
) -> None:
    unit, field = item.nominal_volume.unit, f"runs.{len(work.runs)}"
    places = places_for(item.nominal_volume, unit, 7)
    row = {
        "water_mass": value("Water moved", mass, "kg", digits=8, detail=True),
        "volume": value(f"V at {item.reference_temperature.text}", volume, unit, places=places),
    } | more
    if run.excluded:
        row["excluded"] = run.excluded
    else:
        check_plausible(volume, item.nominal_volume, field, work)
    work.runs.append(row)


def measured_volume(
    item: Vessel, basis: Basis, volumes: Sequence[Uncertain], mean: Uncertain, work: Worksheet
) -> Value:
    """`mean` is that of `volumes`, with its repeatability."""
    unit = item.nominal_volume.unit
    work.step(
        "Result",
        f"Volume {_PARTICIPLES[basis]}: mean of the runs that count",
        "V = Σ V_i / n",
        f"({' + '.join(shown(value_of(volume), unit) for volume in volumes)}) / {len(volumes)}",
        shown(value_of(mean), unit),
        "NIST SP 250-72, 7.2",
    )
    label = f"Volume {_PARTICIPLES[basis]} at {item.reference_temperature.text}"
    return work.measured(label, mean, unit)


def write_volume(item: Vessel, basis: Basis, volume: Value, mean: float, work: Worksheet) -> None:
    """The main result, its difference from the nominal volume, its verdict and certificate."""
    nominal, places = item.nominal_volume, len(volume["text"].partition(".")[2])
    work.results["volume"] = volume
    work.results["error"] = value(
        "Difference from nominal", mean - nominal, nominal.unit, places=places
    )
    if item.tolerance:
        judge(volume, nominal, item.tolerance, work)
    work.certificate = vessel_certificate(item, volume, basis)


def write_conditions(
    sheet: TransferSheet, item: Vessel, runs: Sequence[ItemRun], counted: list[int], work: Worksheet
) -> None:
    temperatures = [runs[index].water_temperature for index in counted]
    work.results["water_temperature"] = value(
        "Mean water temperature",
        statistics.fmean(temperatures) + (sheet.water_temperature_correction or 0),
        temperatures[0].unit,
        places=2,
        detail=True,
    )
    if item.division:
        work.condition(
            "Neck scale", f"Results are for a reading of 0; one division is {item.division.text}"
        )
    if sheet.emptying_time is not None:
        work.condition("Emptying time", sheet.emptying_time.text)
    if sheet.drain_time is not None:
        work.condition("Drain time after the main flow", sheet.drain_time.text)
    # No weighing takes place, so the room is only a condition to report.
    room = [
        (reading, corrected(reading, place.air_corrections or sheet.air_corrections))
        for place in (sheet, *runs)
        for reading in place.air
    ]
    if room:
        in_room, _, humidities = zip(*(state for _, state in room), strict=True)
        work.condition("Air temperature", span_text(in_room, room[0][0].temperature.unit, 1))
        work.condition("Relative humidity", span_text(humidities, "%", 0))
    work.condition("Runs counted", str(len(counted)))
