"""One sheet's part of a report's content."""

from typing import Any

from django.template.loader import render_to_string

from apps.accounts.models import Laboratory
from apps.calculations.outcomes.outcome import Outcome
from apps.datasheets.evaluation import evaluate, uses_of
from apps.datasheets.models import DataSheet, StandardUse
from apps.datasheets.presenting import operators
from apps.datasheets.record_checks import same_value

from .identity import item_values
from .models import Correction
from .scope import coverage
from .si_values import si_values
from .stated import coverage_probability, reported_values, stated_outcome

Part = dict[str, Any]

_CAPABILITY_IS_STATED = (
    "Where the budget gives less than the laboratory's calibration and measurement capability, "
    "the capability is stated as U."
)


def part_of(sheet: DataSheet, *, appendix: bool) -> Part:
    """`sheet` and `outcome` are exactly what `calculate` takes and gives."""
    covered = coverage(sheet.document, sheet.outcome, item_values(sheet)["nominal"])
    standards = list({use.certificate_id: _standard(use) for use in uses_of(sheet)}.values())
    unrecorded = _unrecorded_standards(sheet)
    part = {
        "sheet_id": sheet.pk,
        "test_date": str(sheet.test_date),
        "stage": sheet.stage,
        "seal_found": sheet.entries.get("_seal_found", ""),
        "seal_left": sheet.entries.get("_seal_left", ""),
        "technicians": operators(_as_first_entered(sheet)),
        "standards": standards,
        "unrecorded_standards": unrecorded,
        "is_traceable": bool(standards) and not unrecorded,
        "findings": sheet.findings,
        "sheet": sheet.document,
        "outcome": sheet.outcome,
        "floored": covered.floored,
        "raised": covered.raised,
        "outside_scope": covered.outside,
        "readings_html": _readings_html(sheet) if appendix else "",
    }
    accuracy_class = _class_judged(sheet)
    rounding = sheet.document.get("uncertainty", {}).get("rounding")
    return part | {
        "si": si_values(stated_outcome(part), round_up=rounding == "up" or bool(covered.raised)),
        "class_judged": accuracy_class,
        "conditions": _conditions(part),
        "decision": _decision(sheet.outcome, accuracy_class),
        "uncertainty": _uncertainty(part),
    }


def _as_first_entered(sheet: DataSheet) -> DataSheet:
    """Whoever corrects a sheet did not thereby do the test."""
    correction = Correction.objects.filter(sheet=sheet).select_related("original").first()
    return _as_first_entered(correction.original) if correction else sheet


def _class_judged(sheet: DataSheet) -> str:
    """A sheet with a tolerance of its own was not judged by the item's class."""
    tolerance = sheet.entries.get("instrument.tolerance", "")
    is_the_items = tolerance and same_value(tolerance, sheet.item.tolerance)
    return sheet.item.accuracy_class if sheet.outcome["verdict"] and is_the_items else ""


def _conditions(part: Part) -> list[dict[str, str]]:
    own = {
        "Date of test": part["test_date"],
        "Seal number, as found": part["seal_found"],
        "Seal number, as left": part["seal_left"],
    }
    listed = [{"label": label, "text": text} for label, text in own.items() if text]
    return [*listed, *stated_outcome(part)["conditions"]]


def _decision(outcome: Outcome, accuracy_class: str) -> str:
    conformity = outcome["conformity"] or {}
    tolerance, rule = conformity.get("tolerance"), conformity.get("rule_text", "")
    name, colon, meaning = rule.partition(": ")
    sentences = (
        tolerance and f"The tolerance is {tolerance}.",
        accuracy_class and f"The specification and class are {accuracy_class}.",
        f"The decision rule is “{name}”: {meaning}" if colon else rule,
    )
    return " ".join(filter(None, sentences))


def _uncertainty(part: Part) -> str:
    measured = [v for _, v, _ in reported_values(part["outcome"]) if "uncertainty_text" in v]
    floor = [_CAPABILITY_IS_STATED] if part["raised"] else []
    if not measured:
        return "".join(floor)
    sentences = [
        "The expanded uncertainty U is the combined standard uncertainty, evaluated by the GUM "
        "(JCGM 100), times the coverage factor k."
    ]
    if part["sheet"].get("uncertainty", {}).get("k"):
        shares = sorted(100 * coverage_probability(part, result) for result in measured)
        ends = (
            f"{s:.0f} %" if s < 99 else f"{min(s, 99.9):.1f} %" for s in (shares[0], shares[-1])
        )
        span = " to ".join(dict.fromkeys(ends))
        sentences.append(f"The laboratory set k, which gives a coverage of about {span}.")
    else:
        sentences.append(
            "That is Student's t for 95 % coverage at the effective degrees of freedom."
        )
    return " ".join(sentences + floor)


def _readings_html(sheet: DataSheet) -> str:
    """The sheet as its paper lays it out. A pick shows the ID under which the report lists it."""
    evaluation = evaluate(sheet, Laboratory.current().today())
    options = [(str(use.standard_id), use.standard.code) for use in evaluation.uses]
    for cell in evaluation.bound.of_kind("pick"):
        cell.choices = [("", options)]
    context = {"bound": evaluation.bound, "computed": evaluation.computed(), "marks": {}}
    return str(render_to_string("datasheets/paper.html", context | {"printing": True}))


def _unrecorded_standards(sheet: DataSheet) -> list[str]:
    """Where a standard could have been picked: the ID typed in, or else what it was used as."""
    untraced = {f["field"] for f in sheet.findings if f["code"] == "standard-not-on-record"}
    names = []
    for cell in sheet.bound().of_kind("pick"):
        paths = [cell.target(key) for key, copied in cell.member.fills.items() if copied == "id"]
        typed = [sheet.entries[path] for path in paths if path in sheet.entries]
        if not cell.text:
            names += typed or ([cell.member.label] if cell.path in untraced else [])
    return list(dict.fromkeys(names))


def _standard(use: StandardUse) -> dict[str, str]:
    standard, certificate = use.standard, use.certificate
    assert certificate, "a standard without a certificate stops submission"
    is_later = any(use.values.get(k) == text for k, text in certificate.later_values.items())
    return ({"later_report": certificate.later_report} if is_later else {}) | {
        "code": standard.code,
        "description": standard.description,
        "serial": standard.serial,
        "certificate": certificate.number,
        "issuer": certificate.issuer,
        "date": certificate.date.isoformat(),
        "due": certificate.due.isoformat(),
    }
