"""Where to set the neck scale so that its zero stands at the nominal volume (NBSIR 77-1214, 8)."""

from ...outcomes.outcome import Value, value
from ...outcomes.worksheet import Worksheet
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import fixed, shown, significant
from ...values.units import UNITS
from .equations import correct_reading

# The adjusting rods are to move the plate by a quarter of a division (NBSIR 77-1214, section 7).
SMALLEST_ADJUSTMENT = 0.25
_SOURCE = "NBSIR 77-1214, 8.1.0"


def run_setting(
    volume: float, reading: float, nominal: Quantity, division: Quantity, work: Worksheet
) -> Value:
    """What the scale should show at the level of the run that is being written, in divisions."""
    correct = correct_reading(volume + reading * division, nominal, division)
    work.step(
        f"Run {len(work.runs) + 1}",
        "What the scale should show at this level",
        "N_correct = N + (V − V_nominal) / V_div",
        f"{significant(reading)} + ({shown(volume, nominal.unit)} − {nominal.text}) / "
        f"{division.text}",
        f"{fixed(correct, 4)} divisions",
        _SOURCE,
    )
    return value("Correct reading", correct, "", places=2)


def write_adjustment(
    volume: Value,
    nominal: Quantity,
    division: Quantity,
    last: tuple[int, float],
    work: Worksheet,
    marked: Quantity | None = None,
) -> None:
    """`last` is the index and the reading of the last run, whose water is still in the neck.

    `marked` is the division of a plate that is read in volumes.
    """
    mean = UNITS[volume["unit"]].to_si(volume["value"])
    correction = correct_reading(mean, nominal, division)
    work.results["scale_correction"] = value(
        "Correction to scale readings, in divisions", correction, "", places=2, detail=True
    )
    work.step(
        "Result",
        "Correction to scale readings",
        "C = (V − V_nominal) / V_div",
        f"({shown(mean, nominal.unit)} − {nominal.text}) / {division.text}",
        f"{fixed(correction, 4)} divisions",
        _SOURCE,
    )
    if exceeds(abs(correction), SMALLEST_ADJUSTMENT):
        index, reading = last
        cause = (
            f"To adjust the scale by the mean of the runs, move its plate "
            f"{'down' if correction > 0 else 'up'} by {fixed(abs(correction), 2)} divisions, so "
            f"that the water of run {index + 1} reads {_as_read(reading + correction, marked)} "
            f"instead of {_as_read(reading, marked)}."
        )
        if abs(work.results["error"]["value"]) < volume["expanded_uncertainty"]:
            cause += " This is less than the uncertainty, so the scale may be right as it is."
        work.finding("scale-setting", "", cause, "note")


def _as_read(reading: float, marked: Quantity | None) -> str:
    if marked is None:
        return _with_sign(reading)
    return f"{_with_sign(reading * float(marked.number))} {marked.unit}"


def _with_sign(reading: float) -> str:
    text = fixed(reading, 2)
    return f"+{text}" if float(text) > 0 else text.replace("-", "−")
