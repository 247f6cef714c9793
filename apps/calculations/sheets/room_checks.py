"""Hold a barometer's readings against the weather, the site's elevation and each other."""

from collections.abc import Sequence

from ..outcomes.worksheet import Worksheet
from ..values.limits import exceeds, outside
from ..values.quantities import Quantity
from ..values.rounding import shown
from .sheet import AirReading
from .slips import other_unit_hint, slip_hint

# From about 3,600 m up, to the highest pressure that weather brings at sea level.
USUAL_PRESSURE = (65e3, 108.5e3)
# Below this, a number of hPa is also a usual number of mmHg.
LOWEST_USUAL_HECTOPASCALS = 80e3
# None of the rest is from a source. All but a few days' weather, as shares of the mean pressure:
WEATHER = (0.95, 1.035)
# The same for the density of a room's air, which its temperature moves too.
ROOM_AIR = (0.91, 1.07)
# Between two readings of one list, in Pa and °C. Each moves the air's density by 2 %.
PRESSURE_CHANGE, TEMPERATURE_CHANGE = 2e3, 6.0
_SEA_LEVEL, _AIR_AT_SEA_LEVEL = 101325.0, 1.195


def pressure_at(elevation: float) -> float:
    """p = p₀ (1 − 2.25577·10⁻⁵ h)^5.25588, with h in m.        ISO 2533, the standard atmosphere

    >>> round(pressure_at(1000.0))
    89875
    """
    return float(_SEA_LEVEL * (1 - 2.25577e-5 * elevation) ** 5.25588)


def check_pressure(value: Quantity, field: str, work: Worksheet) -> None:
    low, high = USUAL_PRESSURE
    if value.unit in ("hPa", "mbar") and low * 0.9 < value < LOWEST_USUAL_HECTOPASCALS:
        if work.sheet.elevation is None or not _suits(value, work.sheet.elevation):
            cause = f"{value.text} is found only above about 2000 m."
            hint = f" Did you mean {value.number:f} mmHg?"
            work.finding("unusual-pressure", field, cause + hint)
    elif outside(value, low, high) and value > low / 2:
        if work.sheet.elevation is None or not _suits(value, work.sheet.elevation):
            hint = other_unit_hint(value, LOWEST_USUAL_HECTOPASCALS, high)
            work.finding("unusual-pressure", field, f"{value.text} is an unusual pressure.{hint}")
    elif work.sheet.elevation is not None and not _suits(value, work.sheet.elevation):
        work.finding("pressure-for-elevation", field, _misfit(value, work.sheet.elevation))


def _suits(pressure: float, elevation: float) -> bool:
    return not outside(pressure / pressure_at(elevation), *WEATHER)


def _misfit(value: Quantity, elevation: Quantity) -> str:
    usual = pressure_at(elevation)
    cause = (
        f"At {elevation.text} the pressure is about {shown(usual, value.unit, 3)}, and not "
        f"{value.text}."
    )
    if _suits(value, 0.0):
        here = shown(value * usual / _SEA_LEVEL, value.unit, 3)
        return (
            f"{cause} A weather report gives the pressure at sea level, and this one would be "
            f"about {here} here. Read the laboratory's own barometer."
        )
    return cause + slip_hint(value, lambda meant: _suits(meant, elevation))


def check_air_density(density: Quantity, field: str, work: Worksheet) -> None:
    if (elevation := work.sheet.elevation) is None:
        return
    usual = _AIR_AT_SEA_LEVEL * pressure_at(elevation) / _SEA_LEVEL
    if outside(density / usual, *ROOM_AIR):
        cause = (
            f"At {elevation.text} a room's air has about {shown(usual, density.unit, 3)}, and not "
            f"{density.text}. Enter the room's own readings."
        )
        work.finding("pressure-for-elevation", field, cause)


def check_readings_agree(readings: Sequence[AirReading], field: str, work: Worksheet) -> None:
    """The readings of one list are averaged, so a wrong one moves the mean without a trace."""
    for key, limit in (("pressure", PRESSURE_CHANGE), ("temperature", TEMPERATURE_CHANGE)):
        first, *later = (getattr(reading, key) for reading in readings)
        for index, value in enumerate(later, 1):
            if first is not None and value is not None and exceeds(abs(value - first), limit):
                near = (first - limit / 4, first + limit / 4)
                cause = f"{value.text} is far from the first reading, {first.text}. Check both."
                hint = other_unit_hint(value, *near)
                work.finding("room-readings-disagree", f"{field}.{index}.{key}", cause + hint)
