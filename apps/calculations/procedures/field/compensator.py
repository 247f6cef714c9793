"""The temperature compensator by itself (NBSIR 77-1214, 18.0, steps 25 and 26)."""

import statistics
from collections.abc import Sequence

from ...values.limits import exceeds
from ...values.rounding import shown
from ..meters import agreement
from ..meters.agreement import Reading, Trial
from .meter_agreement import USUAL_TOLERANCE, Check, trial_of
from .meter_checks import at_flow
from .meter_sheet import FLOWS
from .proving import Draft, Proving


def _differences(gross: Sequence[Draft], net: Sequence[Draft]) -> list[Trial]:
    """Net less gross error: of one run, or else of a net run and the gross ones at its flow."""
    by_run, trials = {draft.position: draft for draft in gross}, []
    for draft in net:
        own = by_run.get(draft.position)
        if beside := [own] if own else at_flow(gross, draft.run.flow):
            error = (draft.per_thousand - statistics.fmean(d.per_thousand for d in beside)) / 1000
            readings = [trial_of(draft).readings[1]]
            readings += [Reading(f"runs.{own.position}.gross", own.indicated)] if own else []
            trials.append(Trial(error, readings))
    return trials


def check_compensator(
    gross: Sequence[Draft], net: Sequence[Draft], proving: Proving
) -> list[Check]:
    """Past a limit of its own it fails the meter. Past the meter's tolerance it is questioned."""
    work, tolerances, trials = proving.work, proving.sheet.tolerances, _differences(gross, net)
    if not trials:
        return []
    size, stated = statistics.fmean(draft.indicated for draft in net), tolerances.compensator
    rule = next(filter(None, map(tolerances.rule_for, FLOWS)), None)
    tolerance = rule.band(size).half_width / size if rule else USUAL_TOLERANCE
    limit = stated.limit(size) / size if stated else tolerance
    whose = "its limit" if stated else "the meter's whole tolerance"
    beyond = [trial for trial in trials if exceeds(abs(trial.error), limit)]
    slip = agreement.slip_among(trials, tolerance)
    agreement.report_slip(slip, "the others in the ratio of net to gross", work)
    worst = max(trials, key=lambda trial: abs(trial.error))
    differ = f"The gross and net errors differ by up to {agreement.percent(worst.error)}"
    if beyond:
        cause = (
            f"{differ}, and {whose} is {agreement.percent(limit)}. The compensator is out, or "
            "else the product's density, a temperature or a register is mistyped."
        )
        work.finding("compensator-error", worst.field, cause)
    found = f"{differ}, or {shown(round(abs(worst.error) * size, 15), proving.error_unit, 3)}."
    found += f" The limit is {stated.text}." if stated else " The tolerance sets no limit for this."
    result = ("fail" if beyond else "pass") if stated else "differs" if beyond else "not judged"
    return [{"check": "Compensator", "result": result, "found": found}]
