"""From the runs of a transfer, in either direction, to its result and the report's wording."""

import statistics
from collections.abc import Sequence
from typing import Any

from ...outcomes.outcome import Value, places_for, value
from ...outcomes.vessel_results import RESULT_OF, error_of, mean_step, record_runs
from ...outcomes.worksheet import Worksheet
from ...physics.densities import corrected, span_text
from ...physics.vessels import check_plausible, vessel_certificate
from ...sheets.sheet import Vessel, WaterSheet
from ...uncertainty.conformity import judge
from ...uncertainty.uncertain import Uncertain
from ..vessels.result_checks import check_against_tolerance
from ..vessels.terms import stated_viscosity
from ..vessels.wording import state_level
from .sheet import Basis, ItemRun, TransferSheet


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
    label = f"Volume {RESULT_OF[basis]} at {item.reference_temperature.text}"
    mean_step(volumes, label, "V", unit, "NIST SP 250-72, 7.2", work)
    if basis == "deliver" and isinstance(work.sheet, WaterSheet):
        mean = mean + stated_viscosity(item, work.sheet, work)
    return work.measured(label, mean, unit)


def write_volume(item: Vessel, basis: Basis, volume: Value, mean: float, work: Worksheet) -> None:
    """The main result, its difference from the nominal volume, its verdict and certificate."""
    nominal = item.nominal_volume
    work.results["volume"] = volume
    work.results["error"] = error_of(
        volume, "Difference from nominal", mean - nominal, item.tolerance, nominal
    )
    check_against_tolerance(volume, nominal, item, work)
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
    # No weighing takes place, so the room is only a condition to report.
    room = [
        (reading, corrected(reading, place.air_corrections or sheet.air_corrections))
        for place in (sheet, *(runs[index] for index in counted))
        for reading in place.air
    ]
    if room:
        in_room, _, humidities = zip(*(state for _, state in room), strict=True)
        work.condition("Air temperature", span_text(in_room, room[0][0].temperature.unit, 1))
        work.condition("Relative humidity", span_text(humidities, "%", 0))
        if read := [(one.pressure, state.pressure) for one, state in room if one.pressure]:
            first = read[0][0]
            places = max(0, -int(first.number.as_tuple().exponent))
            pressures = [pressure for _, pressure in read]
            work.condition("Barometric pressure", span_text(pressures, first.unit, places))
    else:
        cause = "Enter the room's temperature and humidity, for the report to give them."
        work.finding("no-room-conditions", "air", cause, "note")
    state_level(item, work, slicker=True)
    record_runs(item, len(counted), work)
