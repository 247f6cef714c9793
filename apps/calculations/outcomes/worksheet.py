"""Where a procedure writes its results, findings, budget and worked steps."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import Any, NoReturn

from ..corrections import Correction
from ..errors import Problem, SheetError, place_of
from ..sheets.sheet import Run, Sheet, parts_of
from ..uncertainty.budget import Budget, Distribution, Term, coverage_factor, finite_or_none
from ..uncertainty.listed_terms import ListedTerm, completeness, lacking_text
from ..uncertainty.uncertain import Uncertain, mean, standard_deviation, value_of
from ..values.quantities import Quantity
from ..values.rounding import reported_text, round_result
from ..values.units import UNITS, Dimension, in_unit
from .outcome import Outcome, Plot, Severity, Value, value, walk_values

# Takes a measured result, and gives the least U that may be stated for it, in its unit, or None.
Floor = Callable[[Value], float | None]


class Worksheet:
    """One calculation in progress. Every number that goes in is in SI units."""

    def __init__(
        self,
        sheet: Sheet,
        budget: Budget,
        floor: Floor | None = None,
        corrections: Collection[str] | None = None,
    ) -> None:
        self.floor = floor
        self._only_corrections = corrections
        self._corrections: dict[str, str] = {}
        self.sheet = sheet
        self.budget = budget
        # A result is a value, or a list of rows that is shown as a table.
        self.results: dict[str, Any] = {}
        self.runs: list[dict[str, Any]] = []
        self.verdict: str | None = None
        self.conformity: dict[str, Any] | None = None
        self.captions: dict[str, str] = {}
        self.plots: list[Plot] = []
        # What the item's certificate says, if the item is one of the laboratory's standards.
        self.certificate: dict[str, str] = {}
        self._findings: list[dict[str, str]] = []
        self._steps: list[dict[str, str]] = []
        self._statements: list[str] = []
        self._conditions: dict[str, str] = {}
        self._missing_terms: list[str] = []
        self._problems: list[Problem] = []

    @cached_property
    def parts(self) -> Sequence[tuple[str, Any]]:
        """Each part of the sheet, with the prefix of its fields."""
        return parts_of(self.sheet)

    def is_corrected(self, correction: Correction) -> bool:
        """False only where an earlier outcome is calculated again. Ask only where it matters."""
        if self._only_corrections is not None and correction.name not in self._only_corrections:
            return False
        self._corrections[correction.name] = correction.title
        return True

    # Errors and findings

    def problem(self, field: str, cause: str, *, blank: bool = False) -> None:
        """Note an error and go on, so that `stop_on_problems` reports them all at once."""
        self._problems.append(Problem(field, cause, blank))

    def stop_on_problems(self) -> None:
        if self._problems:
            raise SheetError(*self._problems)

    def refuse(self, field: str, cause: str, *, blank: bool = False) -> NoReturn:
        raise SheetError(*self._problems, Problem(field, cause, blank))

    def finding(
        self, code: str, field: str, cause: str, severity: Severity = "warning", *, since: str = ""
    ) -> None:
        """An `error` stops submission, a `warning` needs a reason, and a `note` only informs.

        `since` names the release that first gave a code of 1.0.0 for this cause.
        """
        message = f"{place_of(field)}: {cause}" if field else cause
        found = {"code": code, "severity": severity, "field": field, "message": message}
        found |= {"since": since} if since else {}
        if found not in self._findings:
            self._findings.append(found)

    def has_finding(self, *codes: str) -> bool:
        return any(found["code"] in codes for found in self._findings)

    def is_excluded(self, field: str) -> bool:
        """Whether the field is in a run, or in another row of a list, that does not count."""
        key, _, rest = field.partition(".")
        rows, index = getattr(self.sheet, key, None), rest.partition(".")[0]
        is_row = isinstance(rows, list) and index.isdecimal() and int(index) < len(rows)
        return is_row and bool(getattr(rows[int(index)], "excluded", None))  # type: ignore[index]

    # Words

    def step(
        self, section: str, title: str, equation: str, numbers: str, result: str, source: str
    ) -> None:
        """One line of the worked calculation. Steps of one `section` are shown together."""
        self._steps.append(
            {
                "section": section,
                "title": title,
                "equation": equation,
                "numbers": numbers,
                "result": result,
                "source": source,
            }
        )

    def state(self, sentence: str) -> None:
        """A sentence for the method section of the report."""
        if sentence not in self._statements:
            self._statements.append(sentence)

    def condition(self, label: str, text: str) -> None:
        """A line for the conditions section of the report."""
        self._conditions[label] = text

    # Uncertainty

    def term(
        self,
        name: str,
        u: float | None,
        unit: str | None = None,
        *,
        dof: float | None = None,
        distribution: Distribution = "normal",
        estimate: float | None = None,
    ) -> Uncertain:
        """An error of zero mean and standard uncertainty `u`, to add to an input.

        One name is one error, shared by all who ask for it. A term whose `u` is None, or was
        entered as 0, is listed as missing. `unit` is for display, and defaults to the one in
        which `u` was written.
        """
        if not u:
            if (u is None or isinstance(u, Quantity)) and name not in self._missing_terms:
                self._missing_terms.append(name)
            return 0.0
        if unit is None:
            unit = u.unit if isinstance(u, Quantity) else ""
        return self.budget.error(
            Term(name, float(u), unit, dof or math.inf, distribution, estimate)
        )

    def counted(self, runs: Sequence[Run], needed: int, source: str) -> list[int]:
        """The positions of the runs that count, with a finding if `source` asks for more."""
        kept = [index for index, run in enumerate(runs) if not run.excluded]
        if not kept:
            self.refuse("runs", "Every run is excluded. At least one has to count.")
        if len(kept) < needed:
            self.finding(
                "too-few-runs",
                "runs",
                f"{source} asks for {needed} runs, and this sheet counts {len(kept)}.",
            )
        return kept

    def mean_of_runs(self, numbers: Sequence[Uncertain], unit: str, name: str = "") -> Uncertain:
        """The mean, with the repeatability and the sheet's other terms added.

        `name` tells apart the repeatability of several results on one sheet.
        """
        return mean(numbers) + self.repeatability(numbers, unit, name) + self.other_terms(unit)

    def repeatability(self, numbers: Sequence[Uncertain], unit: str, name: str = "") -> Uncertain:
        stated = self.sheet.uncertainty
        if stated.process:
            self._require_dimension(stated.process.sd, unit, "uncertainty.process.sd")
            if not stated.process.sd:
                return self.term("Repeatability", None)
            return self.term(
                "Repeatability of the process", stated.process.sd, dof=stated.process.dof
            )
        label = f"Repeatability, {name}" if name else "Repeatability"
        if len(numbers) < 2:
            return self.term(label, None)
        spread = standard_deviation([value_of(number) for number in numbers])
        if stated.repeatability == "mean":
            spread /= math.sqrt(len(numbers))
        return self.term(label, spread, unit, dof=len(numbers) - 1)

    def other_terms(self, unit: str) -> Uncertain:
        total: Uncertain = 0.0
        for index, other in enumerate(self.sheet.uncertainty.other):
            self._require_dimension(other.u, unit, f"uncertainty.other.{index}.u")
            total = total + self.term(f"Other {index + 1}: {other.name}", other.u, dof=other.dof)
        return total

    def _require_dimension(self, stated: Quantity, unit: str, field: str) -> None:
        wanted = UNITS[unit].dimension
        if stated.dimension is not wanted:
            self.refuse(field, f"{stated.text} should be a {wanted}, as the result is.")

    def measured(self, label: str, number: Uncertain, unit: str, *, detail: bool = False) -> Value:
        """A result with its expanded uncertainty, reported text and budget."""
        evaluation = self.budget.evaluate(number)
        k = self.sheet.uncertainty.k or coverage_factor(evaluation.dof)
        estimate, u = value_of(number), evaluation.u
        round_up = self.sheet.uncertainty.rounding == "up"
        if least := self.floor and self.floor(
            self._expressed(label, estimate, k * u, unit, round_up)
        ):
            # Rounded up, so that no printed U is below the floor either.
            u, round_up = max(u, UNITS[unit].to_si(least, difference=True) / k), True
        result = self._expressed(label, estimate, k * u, unit, round_up, detail) | {
            "standard_uncertainty": in_unit(u, unit, difference=True),
            "k": k,
            "dof": finite_or_none(evaluation.dof),
            "budget": evaluation.rows(unit),
        }
        if UNITS[unit].dimension is Dimension.VOLUME:
            others = [other for other in dict.fromkeys(self.sheet.report_units) if other != unit]
            if others:
                result["also"] = [
                    self._expressed(label, estimate, k * u, o, round_up) for o in others
                ]
        return result

    @staticmethod
    def _expressed(
        label: str,
        estimate: float,
        expanded: float,
        unit: str,
        round_up: bool,
        detail: bool = False,
    ) -> Value:
        result = value(label, estimate, unit, detail=detail)
        number, uncertainty = result["value"], in_unit(expanded, unit, difference=True)
        if not math.isfinite(uncertainty):
            raise OverflowError(label)
        if uncertainty:
            result["text"], result["uncertainty_text"] = round_result(
                number, uncertainty, round_up=round_up
            )
        result["expanded_uncertainty"] = uncertainty
        result["reported"] = reported_text(number, uncertainty, unit, round_up=round_up)
        return result

    # The end

    def outcome(self, listed: Sequence[ListedTerm] = ()) -> Outcome:
        """`listed` are the terms that the procedure's source lists for the budget."""
        terms = completeness(listed, self._missing_terms, self.sheet.uncertainty)
        self._problems += terms.problems
        self.stop_on_problems()
        budgets = [
            {"result": path, "terms": result.pop("budget")}
            for path, result in walk_values({"results": self.results, "runs": self.runs})
            if "budget" in result
        ]
        if budgets and not any(budget["terms"] for budget in budgets):
            cause = "The budget is empty, so no uncertainty can be stated. Enter its terms."
            self.finding("no-uncertainty", "uncertainty", cause, "error")
        if terms.lacking:
            self.finding("incomplete-budget", "uncertainty", lacking_text(terms.lacking))
        for term, reason in terms.negligible:
            why = f"{term.label.lower()} ({reason.rstrip('.')})"
            self.state(f"Left out of the uncertainty as negligible: {why}.")
        return {
            "results": self.results,
            "runs": self.runs,
            "verdict": self.verdict,
            "findings": self._findings,
            "conformity": self.conformity,
            "budget": budgets,
            "missing_terms": terms.left_out,
            "lacking_terms": [
                {"term": term.key, "label": term.label, "field": term.field}
                for term in terms.lacking
            ],
            "negligible_terms": [
                {"term": term.key, "label": term.label, "reason": reason}
                for term, reason in terms.negligible
            ],
            "steps": self._steps,
            "statements": self._statements,
            "conditions": [{"label": label, "text": t} for label, t in self._conditions.items()],
            "captions": self.captions,
            "plots": self.plots,
            "certificate": self.certificate,
            "corrections": self._corrections,
        }
