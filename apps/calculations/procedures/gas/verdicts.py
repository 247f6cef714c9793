"""A gas meter's verdict: each run, each mean, its repeatability and its change with the rate."""

import statistics
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...corrections import Correction
from ...outcomes.outcome import Value
from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import DecisionRule
from ...uncertainty.budget import coverage_factor
from ...uncertainty.conformity import judge, worst
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ..meters import agreement
from ..meters.agreement import Reading, Trial
from ..meters.limits import Amount, Band, MeterTolerances, Rule

EACH_RUN = Correction(
    "gas-meter-each-run", "Each run of a gas meter has to pass, and not only the mean at its rate."
)


class Measured(NamedTuple):
    """A run's result, in the unit of its point's, and the readings behind it."""

    result: Uncertain
    readings: Sequence[Reading]


class Verdicts:
    """A tolerance from a record wins over the item's own, `plain`.

    Where there is neither, runs at one rate are still held to the span that is `usual`.
    """

    def __init__(
        self,
        stated: MeterTolerances,
        plain: Quantity | None,
        usual: float,
        work: Worksheet,
        *,
        capacity: float | None = None,
    ) -> None:
        self.stated, self.usual, self.work = stated, usual, work
        self.band: Band | None = Band(plain, plain) if plain else None
        self.text = f"± {plain.text}" if plain else ""
        self._points: dict[str, list[Trial]] = {}
        self._failures: list[str] = []
        self._has_failed = False
        self._check_shares()
        if rule := stated.normal:
            self.band, self.text = (
                rule.band(1.0),
                rule.signed_text.replace("(", "").replace(")", ""),
            )
        for label, text in stated.conditions.items():
            work.condition(label, text)
        if reason := stated.covers.against(None, capacity):
            cause = f"This tolerance is for {reason}, so the meter is not judged. Choose another."
            work.finding("tolerance-not-for-this", "tolerances", cause)
            self.withhold()

    def _check_shares(self) -> None:
        stated, rule = self.stated, self.stated.normal or Rule()
        volumes = {f"{key}.base": one.base for key, one in stated if isinstance(one, Amount)}
        volumes |= {"normal.minus.base": rule.minus.base if rule.minus else None}
        volumes |= {"normal.at_least": rule.at_least}
        volumes |= {f"covers.{key}": size for key, size in stated.covers if "draft" in key}
        for key in [key for key, volume in volumes.items() if volume]:
            self.work.problem(f"tolerances.{key}", "A gas meter's limits are in %, with no volume.")
        for key in stated.zero_limits():
            self.work.problem(f"tolerances.{key}.proportional", "A limit is greater than zero.")
        self.work.stop_on_problems()

    def withhold(self) -> None:
        """Give no verdict. The runs are still held against each other."""
        self.band, self.stated = None, MeterTolerances()

    def point(
        self,
        name: str,
        mean: Value,
        runs: Mapping[int, Measured],
        nominal: float,
        *,
        capacity: float = 0,
    ) -> str | None:
        """Judge the runs at one rate, and their `mean`. A true meter would give `nominal`.

        A limit in % is a share of `capacity`, where that is given, or else of the indication.
        """
        size = nominal or 1.0
        errors = {index: (value_of(run.result) - nominal) / size for index, run in runs.items()}
        trials = [Trial(errors[index], run.readings) for index, run in runs.items()]
        scale = capacity / size if capacity else 1.0
        repeats = self.repeats(name, trials, scale)
        if self.band is None:
            return None
        work, whole = self.work, scale * size
        half_width = Quantity.from_si(self.band.half_width, "%")
        verdict = judge(mean, nominal + self.band.centre * whole, half_width, work, capacity=whole)
        band = Band(self.band.minus * whole, self.band.plus * whole)
        each = {
            index: band.decide(errors[index] * size, self._expanded(run, mean), self._rule)
            if len(runs) > 1
            else verdict
            for index, run in runs.items()
        }
        with_runs = worst([verdict, *each.values()])
        if with_runs == verdict or work.is_corrected(EACH_RUN):
            for index, of_run in each.items():
                work.runs[index]["verdict"] = of_run
            if with_runs != verdict:
                numbers = [str(index + 1) for index, one in each.items() if one == with_runs]
                self._failures.append(f"The verdict at {name} is that of run {numbers[0]}.")
            verdict = with_runs
        if repeats:
            agreement.check_lone_failure(list(zip(trials, each.values(), strict=True)), work)
        work.verdict = worst([verdict, work.verdict or "pass"])
        return "fail" if self.stated.repeatability and not repeats else verdict

    @property
    def _rule(self) -> DecisionRule:
        return self.work.sheet.decision_rule

    def _expanded(self, run: Measured, mean: Value) -> float:
        """Of the test alone: a run is judged by itself, so the meter's scatter is no part of it."""
        if self._rule == "simple":
            return 0.0
        work, unit = self.work, mean["unit"]
        process = work.repeatability([], unit) if work.sheet.uncertainty.process else 0.0
        evaluation = work.budget.evaluate(run.result + process + work.other_terms(unit))
        return evaluation.u * (work.sheet.uncertainty.k or coverage_factor(evaluation.dof))

    def repeats(self, name: str, trials: Sequence[Trial], scale: float = 1.0) -> bool:
        """Whether the runs at one rate agree. Only a limit of the record's fails the meter."""
        stated = self.stated.repeatability
        tolerance = self.band.half_width * scale if self.band else self.usual
        whose = "the tolerance" if self.band else "the most that is usual"
        elsewhere = [trial.error for point in self._points.values() for trial in point]
        self._points[name] = list(trials)
        agree = agreement.check_repeats(
            trials,
            stated.limit(scale) if stated else tolerance,
            f" at {name}" if name else "",
            self.work,
            whose="the limit on repeatability" if stated else whose,
            usual=statistics.median(elsewhere or [0.0]),
            tolerance=tolerance,
        )
        if stated and not agree:
            span = agreement.percent(agreement.span_of(trials))
            self._fail(f"At {name} the runs span {span}, and {stated.text} is allowed.")
        return agree

    def _fail(self, sentence: str) -> None:
        self._failures.append(sentence)
        self._has_failed = True

    def conclude(self, usual_between_rates: float | None = None, of_what: str = "") -> None:
        """Without a limit of the record's, the rates may differ by the band's whole width."""
        work, stated, points = self.work, self.stated, self._points
        if len(points) > 1 and (stated.between_rates or usual_between_rates):
            if stated.between_rates:
                limit, whose = stated.between_rates.limit(1.0), "the limit between rates"
            elif self.band:
                limit, whose = 2 * self.band.half_width, "the tolerance's whole width"
            else:
                limit, whose = usual_between_rates or 0.0, "the most that is usual"
            span = agreement.check_between_rates(points, limit, whose, work)
            if stated.between_rates and exceeds(span, limit):
                found, allowed = agreement.percent(span), stated.between_rates.text
                self._fail(f"The rates differ by {found}, and {allowed} is allowed.")
        if stated.repeatability and all(len(trials) < 2 for trials in points.values()):
            cause = "The tolerance limits repeatability, and no run was repeated. Repeat one."
            work.finding("repeatability-not-tested", "runs", cause)
        if self._has_failed:
            work.verdict = "fail"
            work.conformity = work.conformity or {"rule": "simple", "rule_text": ""}
        if work.conformity:
            sentences = [work.conformity["rule_text"], "Each run has to pass.", *self._failures]
            work.conformity["rule_text"] = " ".join(sentences).strip()
            work.conformity["tolerance"] = self.text and self.text + of_what
