"""Warnings about slips that would give a believable error, and so a wrong verdict.

The limits are VolCal's own, and no warning changes a result.
"""

from collections.abc import Mapping, Sequence

from ...outcomes.worksheet import Worksheet
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import fixed, shown
from ...values.units import UNITS
from ..gas.unit_system import is_inch_pound
from ..meters.steady import Steadiness, check_steady, column
from .api_mpms import Liquid
from .loading_rack_sheet import RackRun
from .meter_sheet import MeterRun, MeterSheet, Prover
from .product_slips import check_line_pressures, check_temperatures
from .table_factors import ONE_FAHRENHEIT, expected_factors

_METAL_SHELL = (20e-6, 80e-6)  # cubical, per °C: mild steel has 33, and aluminum 69
_GAP_TO_THE_METER = 3 * ONE_FAHRENHEIT  # 0.2 % of gasoline, a whole acceptance tolerance
_RUPTURE_DISC = UNITS["psi"].to_si(5)  # NBSIR 77-1214, Appendix A, 3.2.1.14
_RATES_AGREE = 0.25  # a timed run includes the slow start and stop
_PRODUCT_TEMPERATURE = Steadiness(5.0, 0.5)
_LINE_PRESSURE = Steadiness(*map(UNITS["psi"].to_si, (60, 10)))  # throttling moves it too


def check_shell(prover: Prover, work: Worksheet) -> None:
    if prover.expansion is not None and outside(prover.expansion, *_METAL_SHELL):
        cause = (
            f"{prover.expansion.text} is not the cubical coefficient of steel or aluminum. Check "
            "its zeros, and that it is not the linear one."
        )
        work.finding("implausible-expansion", "prover.expansion", cause)


def check_neck_unit(reading: float, prover: Prover, field: str, work: Worksheet) -> None:
    if isinstance(reading, Quantity) and reading:
        marked = {is_inch_pound(size.unit) for size in (prover.volume, prover.division)}
        if is_inch_pound(reading.unit) not in marked:
            cause = f"This is in {reading.unit}, and a division is {prover.division.text}."
            work.finding("mixed-units", field, cause)


def check_rate(run: MeterRun, indicated: float, index: int, work: Worksheet) -> None:
    if run.flow_rate and run.time:
        timed = indicated / run.time
        if exceeds(abs(timed / run.flow_rate - 1), _RATES_AGREE):
            cause = f"The time of delivery gives {shown(timed, run.flow_rate.unit, 3)}."
            work.finding("flow-rate", f"runs.{index}.flow_rate", cause)


def check_product_readings(
    temperatures: Mapping[str, Quantity], liquid: Liquid | None, sheet: MeterSheet, work: Worksheet
) -> None:
    """One column of temperatures, against itself, the weather and the sheet's other units."""
    t_ref = sheet.prover.reference_temperature
    is_us = is_inch_pound(sheet.prover.volume.unit) if t_ref is None else t_ref.unit == "°F"
    check_steady(temperatures, _PRODUCT_TEMPERATURE, work)
    check_temperatures(temperatures, liquid, sheet.site.air_temperature, is_us, work)


def check_meter_pressures(runs: Sequence[RackRun], prover: Prover, work: Worksheet) -> None:
    pressures = column(runs, "meter_pressure")
    check_steady(pressures, _LINE_PRESSURE, work)
    check_line_pressures(pressures, is_inch_pound(prover.volume.unit), work)


def check_rack_runs(runs: Sequence[RackRun], liquid: Liquid | None, work: Worksheet) -> None:
    counted = {f"runs.{index}": run for index, run in enumerate(runs) if not run.excluded}
    is_gauged = any(run.meter_pressure is not None for run in counted.values())
    for field, run in counted.items():
        _check_temperatures(run, liquid, field, work)
        if is_gauged and run.gross is not None and run.meter_pressure is None:
            cause = "Other runs have one. Without it, this run is not corrected for pressure."
            work.finding("no-meter-pressure", f"{field}.meter_pressure", cause)
        if run.prover_pressure is not None and exceeds(run.prover_pressure, _RUPTURE_DISC):
            cause = f"{run.prover_pressure.text} is more than a vented prover holds."
            work.finding("prover-pressure", f"{field}.prover_pressure", cause)


def _check_temperatures(run: RackRun, liquid: Liquid | None, field: str, work: Worksheet) -> None:
    in_prover, at_meter = run.prover_temperature, run.meter_temperature
    if at_meter is None:
        return
    if exceeds(gap := abs(in_prover - at_meter), _GAP_TO_THE_METER):
        degrees = gap / ONE_FAHRENHEIT if at_meter.unit == "°F" else gap
        cause = (
            f"This is {fixed(degrees, 1)} {at_meter.unit} from the product in the prover, which "
            "can decide the verdict. Check both readings, and that the system has settled."
        )
        work.finding("temperatures-disagree", f"{field}.meter_temperature", cause)
    if run.prover_table_factor and run.meter_table_factor:
        # Only their ratio reaches the gross error, and it is known far better than either.
        ratio = run.prover_table_factor / run.meter_table_factor
        if outside(ratio, *expected_factors(in_prover, at_meter, liquid)):
            cause = "This and the prover's factor do not differ as their temperatures do."
            work.finding("implausible-factor", f"{field}.meter_table_factor", cause)
