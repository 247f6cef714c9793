"""From the volumes of the runs to what the report and the certificate say of a vessel."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...outcomes.outcome import Value, value
from ...outcomes.vessel_results import RESULT_OF, error_of, mean_step, record_runs
from ...physics.vessels import PLAUSIBLE_DEVIATION, check_plausible, vessel_certificate
from ...sheets.slip_checks import Weighed, check_swapped_digits
from ...uncertainty.conformity import judge
from ...uncertainty.outliers import check_scatter
from ...uncertainty.uncertain import Uncertain, standard_deviation, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ..vessels.agreement import Entry, RunVolume, check_runs_together, neck_entries, weighed_entries
from ..vessels.result_checks import check_against_tolerance, check_film, check_neck
from .bench import Bench
from .sheet import Filling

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
    scale_reading: float | None = None
    # Readings of a scale, beyond those of `readings`, in which a slip can be suggested.
    entries: Sequence[Entry] = ()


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
    off = statistics.fmean(numbers) - item.nominal_volume
    tolerance = item.tolerance or tolerance
    error = error_of(main, f"Difference from nominal, {name}", off, tolerance, item.nominal_volume)
    work.results = {main_key: main} | results | {"error": error}
    check_against_tolerance(main, item.nominal_volume, item, work, tolerance)
    check_neck(main, item, [run.scale_reading for run in runs], work)
    if tolerance:
        judge(main, item.nominal_volume, tolerance, work)
        if len(results) > 1:
            work.state(f"Conformity is judged on the volume {name}.")
    work.certificate = vessel_certificate(item, main, item.basis)
    record_runs(item, len(numbers), work)
    if len(numbers) > 1:
        spread = standard_deviation(numbers) / item.nominal_volume
        work.condition("Standard deviation of the runs", shown(spread, "ppm", 2))


def _check_runs(runs: Sequence[Counted], bench: Bench) -> None:
    nominal = bench.item.nominal_volume
    for volume, field, readings, other, *_ in runs:
        check_plausible(volume, nominal, field, bench.work, readings.hint if readings else str)
        if other and not exceeds(abs(value_of(volume) / nominal - 1), PLAUSIBLE_DEVIATION):
            check_plausible(other[0], nominal, other[1], bench.work)
    check_scatter({run.field: run.volume for run in runs}, bench.unit, bench.work)
    volumes = [RunVolume(value_of(run.volume), run.field, _entries(run, bench)) for run in runs]
    check_runs_together(volumes, bench.item, nominal, bench.sheet, bench.work)
    check_swapped_digits([run.readings for run in runs if run.readings], bench.work)


def _entries(run: Counted, bench: Bench) -> Iterator[Entry]:
    yield from run.entries
    if run.readings:
        yield from weighed_entries(run.readings)
    field = ".".join([*run.field.split(".")[:2], "scale_reading"])
    yield from neck_entries(bench.item, run.scale_reading, field, -1)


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
        elif not bench.work.has_finding("unusual-film"):
            check_film(value_of(volume), bench.item.nominal_volume, field, bench.work)
    mean = statistics.fmean(map(value_of, retained.values()))
    return bench.volume("Water retained after draining", mean, detail=True)
