"""Measured dimensions held against a specification's limits."""

from typing import Annotated, NamedTuple

from ...errors import place_of
from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part, Sheet
from ...values.limits import exceeds
from ...values.quantities import Quantity, parse_quantity
from ...values.rounding import shown
from ...values.units import Dimension
from .checklist import Checklist, Note, exceptions

Slope = Annotated[Quantity, f.quantity(Dimension.ANGLE, within=("0 °", "90 °"))]
Allowance = Annotated[Quantity, f.quantity(Dimension.RATIO, within=("0 %", "25 %"))]
USUAL_ALLOWANCE = "5 %"


class Sized(Part):
    nominal_volume: f.PositiveVolume


class SpecificationSheet(Sheet):
    """The source gives many sizes without a tolerance. Those may be off by the `allowance`."""

    instrument: Sized
    allowance: Allowance | None = None
    notes: f.Rows[Note] = []

    @property
    def allowed(self) -> Quantity:
        return parse_quantity(USUAL_ALLOWANCE) if self.allowance is None else self.allowance


class Requirement(NamedTuple):
    """Limits are text with their unit. A `nominal` size has the sheet's allowance both ways."""

    key: str
    label: str
    least: str = ""
    most: str = ""
    nominal: str = ""
    needed: bool = True  # or else it is judged only if it was measured
    binding: bool = True  # or else it is shown, and not judged

    def limits(self, allowance: Quantity) -> tuple[float | None, float | None, str]:
        if self.nominal:
            size = parse_quantity(self.nominal)
            words = (
                f"{self.nominal} ± {allowance.text}" if self.binding else f"about {self.nominal}"
            )
            return size * (1 - allowance), size * (1 + allowance), words
        low, high = (parse_quantity(text) if text else None for text in (self.least, self.most))
        if self.least and self.most:
            return low, high, f"{self.least} to {self.most}"
        return low, high, f"{self.least} or more" if self.least else f"{self.most} or less"


def judge_requirements(
    sheet: SpecificationSheet,
    requirements: list[Requirement],
    measured: dict[str, Quantity | None],
    source: str,
    work: Worksheet,
) -> list[dict[str, str]]:
    """A row for each requirement. `measured` has a value, or None, under each one's key."""
    rows, left_out = [], []
    for requirement in requirements:
        found = measured[requirement.key]
        if found is None and not (requirement.needed and requirement.binding):
            left_out += [requirement.label.lower()] if requirement.binding else []
            continue
        low, high, limit = requirement.limits(sheet.allowed)
        limit = limit.replace(" °", "°")
        row = {"requirement": requirement.label, "limit": limit}
        if found is None:
            rows.append(row | {"measured": "", "verdict": "not measured"})
            continue
        fails = (low is not None and exceeds(low, found)) or (
            high is not None and exceeds(found, high)
        )
        verdict = ("fail" if fails else "pass") if requirement.binding else "not judged"
        text = found.text.replace(" °", "°")
        rows.append(row | {"measured": text, "verdict": verdict})
        bounds = [shown(end, found.unit, 6) if end is not None else "" for end in (low, high)]
        test = " ≤ ".join(filter(None, (bounds[0], text, bounds[1])))
        work.step("Requirements", requirement.label, test, "", verdict, source)
        if verdict == "fail":
            cause = f"{text} does not meet the limit, {limit}."
            work.finding("requirement-not-met", f"dimensions.{requirement.key}", cause, "note")
    for key, found in measured.items():
        if found is not None and all(requirement.key != key for requirement in requirements):
            row = {"requirement": place_of(key), "limit": "none for this size"}
            rows.append(row | {"measured": found.text, "verdict": "not judged"})
    if left_out:
        work.state(f"Not measured, and so no part of the verdict: {'; '.join(left_out)}.")
    return rows


def conclude(
    sheet: SpecificationSheet,
    rows: list[dict[str, str]],
    checklist: Checklist,
    answers: Part,
    source: str,
    work: Worksheet,
) -> None:
    """One failure fails the measure. It passes only when nothing is left open."""
    tally = checklist.tally(answers, sheet.notes, work)
    verdicts = [row["verdict"] for row in rows]
    if missing := verdicts.count("not measured"):
        cause = f"Without the {missing} still to be measured, conformance cannot be stated."
        work.finding("not-measured", "dimensions", cause)
    work.results = {
        "requirements": rows,
        "features": checklist.summary(answers),
        "noted": exceptions(tally),
    }
    work.captions = {
        "requirements": "Dimensions",
        "features": "Construction and fittings",
        "noted": "Failures and notes",
    }
    if "fail" in verdicts or tally.failed:
        work.verdict = "fail"
    elif not (missing or tally.unanswered):
        work.verdict = "pass"
    rule = "Each measured value is held against its limit, whatever its uncertainty."
    work.conformity = {"rule": "simple", "rule_text": rule, "tolerance": ""}
    work.state(f"Dimensions and fittings were compared with the specification of {source}.")
    work.state(
        "Where it gives a size without a tolerance, the laboratory allows "
        f"{sheet.allowed.text} either way."
    )
