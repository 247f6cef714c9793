"""Whether a meter's runs agree with each other, and which slip would make them.

Errors and limits are shares of the indication. No finding here changes a result.
"""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...sheets.slips import question, with_digits_swapped
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import UNITS

# These are VolCal's own. A slip is named for a gap of this share of the tolerance: of two runs
# either may be out by chance, and beside several that agree, less will do.
GAP_OF_TWO, GAP_OF_SEVERAL, TIMES_THE_OTHERS = 0.4, 0.2, 5
# The share of the gap that the slip may leave. Between two rates a meter differs in any case.
LEFT_AT_ONE_RATE, LEFT_BETWEEN_RATES = 0.1, 0.03
FAR_OUTSIDE = 3  # tolerances


class Reading(NamedTuple):
    """A typed value. It is `share` of a sum to whose `power` the run's result is proportional."""

    field: str
    typed: float
    power: float = 1
    share: float = 1
    signed: bool = False

    @property
    def quantity(self) -> Quantity:
        if isinstance(self.typed, Quantity):
            return self.typed
        return Quantity.of(Decimal(f"{self.typed:.12g}"), UNITS[""])

    def slips(self, *, moved_point: bool = True) -> Iterator[tuple[Quantity, float]]:
        """What may have been meant, and the factor by which that would change the result."""
        typed = self.quantity
        numbers = [swapped.number for swapped in with_digits_swapped(typed)]
        numbers += [typed.number.scaleb(places) for places in (-1, 1) if moved_point]
        numbers += [-typed.number] if self.signed and typed.number > 0 else []
        for number in numbers if typed.number else ():
            total = 1 + self.share * (float(number / typed.number) - 1)
            if total > 0:
                yield Quantity.of(number, UNITS[typed.unit]), total**self.power


class Trial(NamedTuple):
    """One run's error, and the readings behind it, the likeliest to be mistyped first."""

    error: float
    readings: Sequence[Reading]

    @property
    def field(self) -> str:
        return self.readings[0].field


class Slip(NamedTuple):
    left: float  # the share of the gap that it does not explain
    field: str
    meant: Quantity
    gap: float


def percent(share: float) -> str:
    return shown(round(abs(share), 12), "%", 3)


def span_of(trials: Sequence[Trial]) -> float:
    return max(trial.error for trial in trials) - min(trial.error for trial in trials)


def mean_error(trials: Sequence[Trial]) -> float:
    return statistics.fmean(trial.error for trial in trials)


def _slips_toward(trial: Trial, target: float, *, moved_point: bool = True) -> Iterator[Slip]:
    gap = abs(trial.error - target)
    for reading in trial.readings if gap else ():
        for meant, factor in reading.slips(moved_point=moved_point):
            yield Slip(
                abs((1 + trial.error) * factor - 1 - target) / gap, reading.field, meant, gap
            )


def slip_among(trials: Sequence[Trial], tolerance: float, usual: float = 0.0) -> Slip | None:
    """The one slip that would bring a run that stands apart back to the others."""
    found: list[tuple[float, Slip]] = []
    ranked = sorted(trials, key=lambda trial: trial.error)
    for trial, others in ((ranked[0], ranked[1:]), (ranked[-1], ranked[:-1])) if trials[1:] else ():
        least, target = GAP_OF_TWO * tolerance, mean_error(others)
        if len(others) > 1:
            least = max(GAP_OF_SEVERAL * tolerance, TIMES_THE_OTHERS * span_of(others))
        if exceeds(abs(trial.error - target), least):
            slips = _slips_toward(trial, target)
            found += [(abs(target - usual), s) for s in slips if s.left < LEFT_AT_ONE_RATE]
    return min(found)[1] if found else None


def report_slip(slip: Slip | None, others: str, work: Worksheet) -> None:
    if slip:
        cause = (
            f"This run is {percent(slip.gap)} from {others}, and one slip of the hand would "
            f"explain that.{question([slip.meant])}"
        )
        work.finding("likely-slip", slip.field, cause)


def check_repeats(
    trials: Sequence[Trial],
    limit: float,
    where: str,
    work: Worksheet,
    *,
    whose: str = "the tolerance",
    usual: float = 0.0,
    tolerance: float = 0.0,
) -> bool:
    """Whether the runs at one rate span no more than `limit`.

    `usual` is the meter's error elsewhere, which tells which of two runs is the odd one.
    """
    slip = slip_among(trials, tolerance or limit, usual)
    if not exceeds(span := span_of(trials), limit):
        report_slip(slip, "the others at its rate", work)
        return True
    centre = statistics.median([*(trial.error for trial in trials), usual])
    odd = max(trials, key=lambda trial: abs(trial.error - centre))
    cause = (
        f"The runs{where} span {percent(span)}, and {whose} is {percent(limit)}. "
        f"Check the readings, and repeat the run.{question([slip.meant] if slip else [])}"
    )
    work.finding("not-repeatable", slip.field if slip else odd.field, cause)
    return False


def check_between_rates(
    points: Mapping[str, Sequence[Trial]], limit: float, whose: str, work: Worksheet
) -> float:
    """The span of the mean errors, by the name of their rate. It is questioned past `limit`."""
    means = {name: mean_error(trials) for name, trials in points.items()}
    low, high = min(means, key=means.__getitem__), max(means, key=means.__getitem__)
    span = means[high] - means[low]
    # The end that has fewer runs, or else the larger error, is the more doubtful.
    odd, other = sorted((low, high), key=lambda name: (len(points[name]), -abs(means[name])))
    slip = None
    if len(points[odd]) == 1 and exceeds(span, GAP_OF_TWO * limit):
        slips = _slips_toward(points[odd][0], means[other], moved_point=exceeds(span, limit))
        slip = min((slip for slip in slips if slip.left < LEFT_BETWEEN_RATES), default=None)
    if exceeds(span, limit):
        cause = (
            f"The error at {odd} is {percent(span)} from that at {other}, and {whose} is "
            f"{percent(limit)}. Check the readings, and repeat the run."
            f"{question([slip.meant] if slip else [])}"
        )
        work.finding("rates-disagree", slip.field if slip else points[odd][0].field, cause)
    else:
        report_slip(slip, f"the error at {other}", work)
    return span


def check_far_outside(judged: Sequence[tuple[Trial, float]], work: Worksheet) -> None:
    """Each trial with its tolerance. A meter that is far out is so in all of its runs."""
    usual = statistics.median_low(abs(trial.error) for trial, _ in judged) if judged else 0.0
    for trial, tolerance in judged:
        if exceeds(abs(trial.error), max(FAR_OUTSIDE * tolerance, 2 * usual)):
            cause = (
                f"This error is {abs(trial.error) / tolerance:.1f} times the tolerance, and the "
                "other runs show nothing like it. Check the readings."
            )
            work.finding("far-outside-tolerance", trial.field, cause)


def check_lone_failure(judged: Sequence[tuple[Trial, str]], work: Worksheet) -> None:
    """Each trial at one rate with its verdict. One failure beside one pass settles little."""
    failed = [trial for trial, verdict in judged if verdict.endswith("fail")]
    if len(failed) == 1 and len(judged) == 2:
        cause = "This run fails, and its repeat passes. Check both, and make a third."
        work.finding("repeats-disagree", failed[0].field, cause)
