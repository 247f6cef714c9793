"""What both meter tests check and report besides the errors of their runs."""

import statistics
from collections.abc import Mapping, Sequence

from ...outcomes.outcome import value
from ...outcomes.tables import k_text
from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Part
from ...values.limits import exceeds
from ...values.rounding import round_result, shown
from .checklist import Checklist, exceptions
from .meter_sheet import Flow, MeterSheet
from .meter_slips import check_rate
from .plain_results import in_report_units
from .proving import Draft, Proving
from .sales import last_digit

TOTALIZER_SHARE = 0.001
SLOW_FLOW_LIMIT = 0.35  # of the normal rate; the source asks for about 0.2


def at_flow(drafts: Sequence[Draft], flow: str) -> list[Draft]:
    return [draft for draft in drafts if draft.run.flow == flow]


def mean_rate(drafts: Sequence[Draft]) -> float | None:
    rates = [draft.rate for draft in drafts if draft.rate]
    return statistics.fmean(rates) if rates else None


def check_runs(drafts: Sequence[Draft], needed: Mapping[Flow, int], proving: Proving) -> None:
    """Enough runs at each rate, and rates that are what they are called."""
    work, rated = proving.work, proving.sheet.instrument.rated_flow
    for flow, count in needed.items():
        made = len({draft.position for draft in at_flow(drafts, flow)})
        if made < count:
            cause = f"A complete test has {count} at {flow} flow, and this sheet counts {made}."
            work.finding("too-few-runs", "runs", cause)
    normal = mean_rate(at_flow(drafts, "normal"))
    for draft in {draft.position: draft for draft in reversed(drafts)}.values():
        if draft.rate is None:
            continue
        check_rate(draft.run, draft.indicated, draft.position, work)
        field = f"runs.{draft.position}.{'flow_rate' if draft.run.flow_rate else 'time'}"
        rate = shown(draft.rate, proving.rate_unit, 4)
        if rated and exceeds(draft.rate, rated):
            work.finding("flow-rate", field, f"{rate} is above the meter's rating, {rated.text}.")
        if draft.run.flow == "slow" and normal and exceeds(draft.rate, SLOW_FLOW_LIMIT * normal):
            share = shown(draft.rate / normal, "%", 2)
            cause = f"{rate} is {share} of the normal rate. Slow flow is about 20 %."
            work.finding("flow-rate", field, cause)


def totalizer_check(sheet: MeterSheet, registered: float, work: Worksheet) -> list[dict[str, str]]:
    """Hold the totalizer's advance against `registered`, the sum of all runs, counted or not."""
    unit, before, after = sheet.prover.volume.unit, sheet.totalizer.before, sheet.totalizer.after
    dispensed = registered + (sheet.wet_down or 0.0) + (sheet.totalizer.other or 0.0)
    drawn = value("Product dispensed in the test", dispensed, unit)
    work.results["dispensed"] = in_report_units(drawn, work)
    if before is None or after is None:
        key = "before" if before is None else "after"
        work.finding("no-totalizer", f"totalizer.{key}", "Record it before and after the test.")
        return []
    if after < before:
        cause = f"{after.text} is below {before.text}. If it rolled over, write a 1 in front."
        work.refuse("totalizer.after", cause)
    advance = after - before
    allowed = max(last_digit(before), last_digit(after), TOTALIZER_SHARE * dispensed)
    # Readings near a million carry more binary noise than `exceeds` allows for.
    differs = exceeds(abs(advance - dispensed), allowed + 1e-12 * after)
    found = f"It advanced {shown(advance, unit, 7)}, and {shown(dispensed, unit, 7)} was drawn."
    work.results["totalizer_advance"] = value(
        "Advance of the totalizer", advance, unit, detail=True
    )
    work.condition("Totalizer", f"{before.text} to {after.text}")
    if differs:
        work.finding("totalizer-mismatch", "totalizer.after", found)
    return [{"check": "Totalizer", "result": "differs" if differs else "pass", "found": found}]


def report_checks(
    checks: list[dict[str, str]], checklist: Checklist, answers: Part, proving: Proving
) -> list[str]:
    """Report `checks` and the checklist. Returns, in words, those that the meter fails."""
    work = proving.work
    tally = checklist.tally(answers, proving.sheet.notes, work)
    failures = [f"the {row['check'].lower()}" for row in checks if row["result"] == "fail"]
    if anti_drain := getattr(answers, "anti_drain", None):
        result = anti_drain.replace("-", " ")
        checks = [*checks, {"check": "Anti-drain valve", "result": result}]
    total, open_items = len(checklist.items), len(tally.unanswered)
    left_out = sum(getattr(answers, key) == "not-applicable" for key in checklist.items)
    found = f"{total - open_items - left_out} of {total} items examined; {len(tally.failed)} failed"
    found += f"; {left_out} not applicable." if left_out else "."
    result = "fail" if tally.failed else "incomplete" if open_items else "pass"
    work.results["checks"] = [*checks, {"check": "Examination", "result": result, "found": found}]
    work.results["examination"] = exceptions(tally)
    work.captions |= {"checks": "Other checks", "examination": "Noted in the examination"}
    return [*failures, *(["its examination"] if tally.failed else [])]


def describe(proving: Proving) -> None:
    sheet, work, prover = proving.sheet, proving.work, proving.prover
    if prover.basis == "contain":
        cause = "This volume is for a dry prover. A meter test needs the volume to deliver."
        work.finding("prover-basis", "prover.basis", cause)
    expanded, k = max(proving.uncertainties.values())
    stated = value("Expanded uncertainty of one draft", expanded, proving.error_unit)
    if expanded:  # no printed U is below the floor of the laboratory's scope
        round_up = work.floor is not None or sheet.uncertainty.rounding == "up"
        stated["text"] = round_result(0, stated["value"], round_up=round_up)[1]
    work.results["test_uncertainty"] = stated
    work.state("An error is delivered minus indicated volume: a positive one favors the buyer.")
    work.captions["results"] = (
        "An error is delivered less indicated volume: minus is short measure, and plus favors "
        "the buyer."
    )
    work.state(
        f"The uncertainty of one draft, with a coverage factor of {k_text(k)}, is that of the "
        "test, and leaves out the meter's own scatter. That of a mean includes it."
    )
    unstated = ["the prover's calibration"] if prover.expanded_uncertainty is None else []
    if proving.uses_temperatures and sheet.uncertainty.product_temperature is None:
        unstated.append("the product's temperature")
    if unstated:
        work.state(f"Both leave out {' and '.join(unstated)}, for which none is stated.")
    site = sheet.site
    conditions = {
        "Location": site.location,
        "Weather": site.weather,
        "Air temperature": None if site.air_temperature is None else site.air_temperature.text,
        "Last official inspection": site.last_inspection,
        "Prover": ", ".join(filter(None, (prover.id, prover.volume.text))),
        "Drain time after the main flow": sheet.drain_time and sheet.drain_time.text,
        **sheet.tolerances.conditions,
    }
    for label, text in conditions.items():
        if text:
            work.condition(label, text)
