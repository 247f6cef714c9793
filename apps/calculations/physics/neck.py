"""From what was read on a neck scale to divisions, and to the volume above the zero mark."""

from ..outcomes.worksheet import Worksheet
from ..sheets.fields import Divisions
from ..sheets.sheet import NeckScale
from ..values.limits import outside
from ..values.quantities import Quantity
from ..values.rounding import shown, significant
from ..values.units import UNITS
from .vessels import check_division, neck_volume


def in_divisions(scale: NeckScale, reading: float | None) -> float:
    """A `NeckReading` as a count of marked divisions. A blank, or no scale, gives 0.

    >>> plate = NeckScale.model_validate({"division": "5 in³", "scale_marking": "volume"})
    >>> round(in_divisions(plate, 4.0), 9), in_divisions(plate, Divisions(4))
    (0.8, 4.0)
    """
    if not (reading and scale.division):
        return 0.0
    if isinstance(reading, Quantity):
        return reading / scale.division
    if scale.scale_marking == "volume" and not isinstance(reading, Divisions):
        return reading * UNITS[scale.division.unit].size / scale.division
    return float(reading)


def true_division(scale: NeckScale) -> Quantity | None:
    """The volume with which readings are reduced (NBSIR 73-287, equations 8 and 9)."""
    return scale.division and (scale.calibrated_division or scale.division)


def neck_volume_of(scale: NeckScale, reading: float | None, field: str, work: Worksheet) -> float:
    """The volume above the zero mark. A vessel with a neck scale needs a reading, and no other."""
    if scale.division is None or reading is None:
        return neck_volume(scale.division, reading, field, work)
    if scale.scale_range and not work.is_excluded(field):
        check_on_scale(scale, reading, field, work)
    return in_divisions(scale, reading) * (scale.calibrated_division or scale.division)


def check_on_scale(scale: NeckScale, reading: float, field: str, work: Worksheet) -> None:
    if not (scale.division and scale.scale_range):
        return
    division = scale.division
    low, high = sorted(
        end / division if isinstance(end, Quantity) else end for end in scale.scale_range
    )
    level = in_divisions(scale, reading)
    if not outside(level, low, high):
        return
    is_bare = not isinstance(reading, Quantity)
    number, unit = (reading, "") if is_bare else (float(reading.number), f" {reading.unit}")  # type: ignore[attr-defined]
    meant = [f"{significant(number / by)}{unit}" for by in (10, 100) if low <= level / by <= high]
    as_volume = number * UNITS[division.unit].size / division
    if is_bare and low <= as_volume <= high:
        meant.insert(0, f"{significant(number)} {division.unit}")
    ends = " to ".join(shown(end * division, division.unit, 6) for end in (low, high))
    cause = (
        f"{significant(level, 4)} divisions, or {shown(level * division, division.unit, 4)}, is "
        f"off the neck scale, which runs from {ends}."
    )
    hint = f" Did you mean {' or '.join(meant)}?" if meant else ""
    work.finding("off-the-scale", field, cause + hint)


def check_calibrated_division(scale: NeckScale, key: str, work: Worksheet) -> None:
    """`key` is that of the vessel in the sheet."""
    if scale.calibrated_division and scale.division:
        field = f"{key}.calibrated_division"
        check_division(scale.calibrated_division, scale.division, field, work)
