"""The temperatures and pressures of a gas test, against each other. The limits are VolCal's own."""

from collections.abc import Sequence

from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Run
from ...sheets.slips import slip_hint
from ...values.limits import exceeds
from ..meters.steady import Steadiness, check_steady, column
from .checks import NEAR_THE_ROOM, degrees
from .physics import INCH_OF_WATER

# A room is kept within ±2 °F (13.2). A gauge pressure may change much with the rate.
TEMPERATURE = Steadiness(2 * NEAR_THE_ROOM, 0.3)
PRESSURE = Steadiness(6 * INCH_OF_WATER, 0.2 * INCH_OF_WATER)
HUMIDITY = Steadiness(0.25, 0.08)
# Each of the two may be 2 °F from the room, and each thermometer a little out.
FROM_THE_BELL = 2.5 * NEAR_THE_ROOM


def check_conditions(runs: Sequence[Run], work: Worksheet) -> None:
    """Each column of temperatures, pressures and humidities that the runs have."""
    kinds = {"temperature": TEMPERATURE, "pressure": PRESSURE, "humidity": HUMIDITY}
    for key in type(runs[0]).model_fields:
        if steadiness := kinds.get(key.rpartition("_")[2]):
            check_steady(column(runs, key), steadiness, work)


def check_near_the_bell(runs: Sequence[Run], key: str, work: Worksheet) -> None:
    """The air reaches the meter through a hose, at nearly the temperature that it had."""
    in_bell = column(runs, "prover_temperature")
    for field, t in column(runs, key).items():
        bell = in_bell.get(field.replace(key, "prover_temperature"))
        if bell is not None and exceeds(abs(t - bell), FROM_THE_BELL):
            hint = slip_hint(t, lambda meant, bell=bell: abs(meant - bell) < NEAR_THE_ROOM)  # type: ignore[misc]
            cause = (
                f"This is {degrees(t - bell, t.unit)} from the air in the prover. Check both "
                f"readings, and that the meter has come to the room's temperature.{hint}"
            )
            work.finding("temperatures-disagree", field, cause, since="1.1.0")
