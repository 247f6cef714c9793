"""A liquid meter's runs against each other: its repeatability, its rates, its neck readings."""

import statistics
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ...physics.neck import in_divisions
from ...sheets.slips import question
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import UNITS
from ..meters import agreement
from ..meters.agreement import Reading, Trial
from .proving import Draft, Proving

# For a sheet with no tolerance: the widest that a meter in trade has at normal flow.
USUAL_TOLERANCE = 0.005
_SUBDIVISIONS = 20  # a scale is read to a tenth of a division, or to a quarter

Check = dict[str, str]


def trial_of(draft: Draft) -> Trial:
    field, volume = f"runs.{draft.position}", draft.indicated + draft.error
    neck = Reading(
        f"{field}.scale_reading", draft.run.scale_reading, share=draft.neck / volume, signed=True
    )
    register = Reading(f"{field}.{draft.register}", draft.indicated, power=-1)
    return Trial(draft.error / draft.indicated, (neck, register))


def _tolerance(drafts: Sequence[Draft]) -> float:
    shares = [draft.band.half_width / draft.indicated for draft in drafts if draft.band]
    return max(shares, default=USUAL_TOLERANCE)


def _size(drafts: Sequence[Draft]) -> float:
    return statistics.fmean(draft.indicated for draft in drafts)


def _whose(drafts: Sequence[Draft]) -> str:
    return "the tolerance" if any(draft.band for draft in drafts) else "the usual tolerance"


def check_repeatability(groups: Mapping[str, Sequence[Draft]], proving: Proving) -> list[Check]:
    """`groups` are the repeats, by words such as “normal flow”. Only a stated limit fails one."""
    work, stated = proving.work, proving.sheet.tolerances.repeatability
    spans, repeats = [], True
    for name, drafts in groups.items():
        if len(drafts) < 2:
            continue
        trials, size = [trial_of(draft) for draft in drafts], _size(drafts)
        elsewhere = [d.error / d.indicated for g in groups.values() if g is not drafts for d in g]
        if not agreement.check_repeats(
            trials,
            stated.limit(size) / size if stated else _tolerance(drafts),
            f" at {name}",
            work,
            whose="the limit on repeatability" if stated else _whose(drafts),
            usual=statistics.median(elsewhere or [0.0]),
            tolerance=_tolerance(drafts),
        ):
            repeats = False
        else:
            judged = zip(trials, drafts, strict=True)
            agreement.check_lone_failure([(t, d.verdict) for t, d in judged if d.verdict], work)
        spans.append(agreement.span_of(trials) * size)
    if not spans:
        if stated:
            cause = "The tolerance limits repeatability, and no run was repeated. Repeat one."
            work.finding("repeatability-not-tested", "runs", cause)
        return []
    found = f"Runs at one rate span at most {_volume(max(spans), proving)}."
    if stated:
        return [_row("Repeatability", repeats, f"{found} The limit is {stated.text}.")]
    return [] if repeats else [{"check": "Repeatability", "result": "differs", "found": found}]


def check_comparisons(groups: Mapping[str, Sequence[Draft]], proving: Proving) -> None:
    """Runs that are not judged still give a difference, which a slip would spoil."""
    for name, drafts in groups.items():
        trials = [trial_of(draft) for draft in drafts]
        agreement.check_repeats(trials, _tolerance(drafts), f" at {name},", proving.work)


def check_rates(flows: Mapping[str, Sequence[Draft]], proving: Proving) -> list[Check]:
    """`flows` are one register's runs, by their rate of flow."""
    work, stated = proving.work, proving.sheet.tolerances.between_rates
    drafts = [draft for group in flows.values() for draft in group]
    judged = [(trial_of(d), d.band.toward(d.error) / d.indicated) for d in drafts if d.band]
    agreement.check_far_outside(judged, work)
    if len(flows) < 2:
        return []
    size = _size(drafts)
    limit = stated.limit(size) / size if stated else _tolerance(drafts)
    points = {name: [trial_of(draft) for draft in group] for name, group in flows.items()}
    whose = "the limit between rates" if stated else _whose(drafts)
    span = agreement.check_between_rates(points, limit, whose, work)
    if not stated:
        return []
    found = f"The rates differ by {_volume(span * size, proving)}. The limit is {stated.text}."
    return [_row("Agreement between rates", not exceeds(span, limit), found)]


def _volume(volume: float, proving: Proving) -> str:
    return shown(round(volume, 15), proving.error_unit, 3)


def _row(check: str, passes: bool, found: str) -> Check:
    return {"check": check, "result": "pass" if passes else "fail", "found": found}


def check_neck_places(drafts: Sequence[Draft], proving: Proving) -> None:
    """A point set one place too far left gives a reading finer than the others, and than an eye."""
    by_run = {draft.position: draft for draft in drafts}
    typed = {index: trial_of(draft).readings[0].quantity for index, draft in by_run.items()}
    for index, draft in by_run.items():
        steps = in_divisions(proving.prover, draft.run.scale_reading) * _SUBDIVISIONS
        others = [_places(one.number) for other, one in typed.items() if other != index]
        is_finest = len(others) > 1 and _places(typed[index].number) > max(others)
        matters = exceeds(9 * abs(draft.neck), 0.2 * _tolerance([draft]) * draft.indicated)
        if is_finest and matters and abs(steps - round(steps)) > 1e-6:
            meant = Quantity.of(typed[index].number.scaleb(1), UNITS[typed[index].unit])
            cause = (
                f"{typed[index].text} has more decimals than the other readings, and a scale is "
                f"read to a tenth of a division.{question([meant])}"
            )
            proving.work.finding("likely-slip", f"runs.{index}.scale_reading", cause)


def _places(number: Decimal) -> int:
    """A quarter counts as tenths, and so does a whole number, which has dropped its zero.

    >>> [_places(Decimal(text)) for text in ("7", "2.75", "0.73", "-1.554")]
    [1, 1, 2, 3]
    """
    return 1 if number % Decimal("0.25") == 0 else -int(number.normalize().as_tuple().exponent)
