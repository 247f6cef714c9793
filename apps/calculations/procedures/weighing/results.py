"""From the volumes of the runs to what the report and the certificate say of a vessel."""

import statistics
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...conformity import judge
from ...limits import exceeds
from ...outcome import Value, value
from ...outliers import check_outliers
from ...quantities import Quantity
from ...rounding import shown
from ...slip_checks import Weighed, check_swapped_digits
from ...uncertain import Uncertain, value_of
from ...vessels import PLAUSIBLE_DEVIATION, check_plausible, vessel_certificate
from ...worksheet import Worksheet
from .bench import Bench
from .runs import mean_step
from .sheet import Filling

RESULT_OF = {"contain": "contained", "deliver": "delivered"}
# Not from the sources: ten times what SP 250-72 finds in a 5 gal measure.
LARGEST_RETAINED = 0.005


class Counted(NamedTuple):
    """A run that counts: its volume on the item's basis, and the field that shows its findings."""

    volume: Uncertain
    field: str
    # Where the volume follows from two readings of a scale, a slip in one can be suggested.
    readings: Weighed | None = None
    # The run's volume on the other basis, with the field of the weighing that only it takes.
    other: tuple[Uncertain, str] | None = None


def from_two_readings(
    volume: Uncertain, full: tuple[str, Quantity], tare: tuple[str, Quantity], bench: Bench
) -> Counted:
    """`full` and `tare` are each a field and its reading."""
    nominal = bench.item.nominal_volume
    readings = Weighed(value_of(volume), nominal, full[1], tare[1], full[0], tare[0])
    return Counted(volume, full[0], readings)


def measured_volume(
    volumes: Sequence[Uncertain],
    name: str,
    source: str,
    bench: Bench,
    *,
    error: Uncertain = 0.0,
    detail: bool = False,
) -> Value:
    """The mean of the runs that count, with one more `error`. `name` is as in "delivered"."""
    work, unit = bench.work, bench.unit
    label = f"Volume {name} at {bench.item.reference_temperature.text}"
    mean_step(volumes, label, "V", unit, source, work)
    mean = work.mean_of_runs(volumes, unit, name.removesuffix(","))
    return work.measured(label, mean + error, unit, detail=detail)


def conclude(
    results: dict[str, Value],
    runs: Sequence[Counted],
    bench: Bench,
    tolerance: Quantity | None = None,
) -> None:
    """Lead with the result on the item's basis, and check, judge and certify that one."""
    work, item = bench.work, bench.item
    name = RESULT_OF[item.basis]
    main_key = name if name in results else "volume"
    main = results[main_key]
    _check_runs(runs, bench)
    numbers = [value_of(run.volume) for run in runs]
    error = value(
        f"Difference from nominal, {name}",
        statistics.fmean(numbers) - item.nominal_volume,
        bench.unit,
        places=len(main["text"].partition(".")[2]),
    )
    work.results = {main_key: main} | results | {"error": error}
    if tolerance := item.tolerance or tolerance:
        judge(main, item.nominal_volume, tolerance, work)
        if len(results) > 1:
            work.state(f"Conformity is judged on the volume {name}.")
    work.certificate = vessel_certificate(item, main, item.basis)
    if item.division:
        work.condition(
            "Neck scale", f"Results are for a reading of 0; one division is {item.division.text}"
        )
    work.condition("Runs counted", str(len(numbers)))
    if len(numbers) > 1:
        spread = statistics.stdev(numbers) / item.nominal_volume
        work.condition("Standard deviation of the runs", shown(spread, "ppm", 2))


def _check_runs(runs: Sequence[Counted], bench: Bench) -> None:
    nominal = bench.item.nominal_volume
    for volume, field, readings, other in runs:
        check_plausible(volume, nominal, field, bench.work, readings.hint if readings else str)
        if other and not exceeds(abs(value_of(volume) / nominal - 1), PLAUSIBLE_DEVIATION):
            check_plausible(other[0], nominal, other[1], bench.work)
    check_outliers({run.field: run.volume for run in runs}, bench.unit, bench.work)
    check_swapped_digits([run.readings for run in runs if run.readings], bench.work)


def mean_temperature(temperatures: Sequence[Uncertain], first: Filling) -> Value:
    t = statistics.fmean(map(value_of, temperatures))
    unit = first.water_temperature[0].unit
    return value("Mean temperature of the water", t, unit, places=3, detail=True)


def mean_retained(retained: Mapping[int, Uncertain], key: str, bench: Bench) -> Value:
    """What stays on the walls. It cannot be less than nothing, and it is never much."""
    for index, volume in retained.items():
        share, field = value_of(volume) / bench.item.nominal_volume, f"runs.{index}.{key}"
        advice = "Check both weighings, and that the vessel had the same parts on it in each."
        if share < -1e-9:
            cause = f"The drained vessel weighs less than the dry one. {advice}"
            bench.work.finding("drained-below-dry", field, cause)
        elif exceeds(share, LARGEST_RETAINED):
            cause = f"The drained vessel still holds {shown(share, '%', 2)} of its water. {advice}"
            bench.work.finding("much-retained", field, cause)
    mean = statistics.fmean(map(value_of, retained.values()))
    return bench.volume("Water retained after draining", mean, detail=True)


def record_time(label: str, times: Iterable[Quantity | None], work: Worksheet) -> bool:
    """Report a duration, or its span over the runs. Says whether every run has one."""
    listed = list(times)
    known = sorted(time for time in listed if time is not None)
    if known:
        ends = [known[0]] if known[0] == known[-1] else [known[0], known[-1]]
        work.condition(label, " to ".join(time.text for time in ends))
    return len(known) == len(listed)


def record_emptying(
    emptying: Iterable[Quantity | None],
    drain: Iterable[Quantity | None],
    work: Worksheet,
    prefix: str = "",
) -> None:
    """A delivered volume depends on both times (NBSIR 77-1214, 4.1)."""
    if not record_time("Emptying time", emptying, work):
        cause = "A delivered volume holds only for its emptying time. Record it."
        work.finding("no-emptying-time", f"{prefix}emptying_time", cause)
    if not record_time("Drain time after the main flow", drain, work):
        cause = "A delivered volume holds only for its drain time. Record it."
        work.finding("no-drain-time", f"{prefix}drain_time", cause)
