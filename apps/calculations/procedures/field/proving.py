"""A draft into a prover: the volume that it holds, and whether the meter's error passes."""

from typing import Any, NamedTuple

from ...outcomes.outcome import Value, places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.vessels import PLAUSIBLE_DEVIATION
from ...uncertainty.conformity import DECISION_RULES, decide, worst
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds, outside
from ...values.rounding import shown, significant
from ...values.units import UNITS
from .api_mpms import TEMPERATURE_RANGE
from .meter_sheet import FLOWS, MeterRun, MeterSheet
from .meter_slips import check_shell

REPEAT_ABOVE = 0.8  # of the tolerance
_US_UNITS = ("gal", "in³", "ft³", "bbl", "qt", "pt", "fl oz")


class Draft(NamedTuple):
    """One register's result in one run."""

    position: int
    run: MeterRun
    indicated: float
    error: float
    tolerance: float | None
    verdict: str | None
    rate: float | None

    @property
    def per_thousand(self) -> float:
        return 1000 * self.error / self.indicated

    @property
    def meter_factor(self) -> float:
        return 1 + self.error / self.indicated


class Proving:
    """The prover and the tolerances of one sheet. Errors are shown in `error_unit`."""

    def __init__(self, sheet: MeterSheet, error_unit: str, source: str, work: Worksheet) -> None:
        self.sheet, self.prover, self.work, self.source = sheet, sheet.prover, work, source
        self.unit, self.error_unit = sheet.prover.volume.unit, error_unit
        self.rate_unit = "gal/min" if self.unit in _US_UNITS else "L/min"
        # A scale is read to a tenth of a division, and a mean needs one more place.
        self.places = places_for(self.prover.division, self.unit, 2)
        self.error_places = places_for(
            self.prover.division, error_unit, 3 - (error_unit == self.unit)
        )
        self.uncertainties: dict[int, tuple[float, float]] = {}  # by run: U and k
        self.uses_temperatures = False
        self._check_rules()

    def _check_rules(self) -> None:
        for flow in FLOWS:
            rule = getattr(self.sheet.tolerances, flow)
            if rule is None:
                continue
            share = rule.limit(self.prover.volume) / self.prover.volume
            if not share:
                self.work.problem(f"tolerances.{flow}.base", "A tolerance is greater than zero.")
            elif exceeds(share, PLAUSIBLE_DEVIATION):
                cause = f"{rule.text} is {shown(share, '%', 3)} of one draft. Check its units."
                self.work.finding("implausible-tolerance", f"tolerances.{flow}.base", cause)

    def temperature(self, reading: float, index: int, where: str) -> Uncertain:
        """A corrected reading, with the error that all readings in one place share."""
        t = reading + (self.sheet.temperature_correction or 0.0)
        if outside(t, *TEMPERATURE_RANGE):
            cause = f"Corrected, {shown(t, '°F', 5)} is outside -58 to 302 °F."
            self.work.problem(f"runs.{index}.{where}_temperature", cause)
        stated, self.uses_temperatures = self.sheet.uncertainty.product_temperature, True
        return t + self.work.term(f"Product temperature, {where}", stated, estimate=t)

    def volume(self, index: int, run: MeterRun, t: Uncertain | None) -> Uncertain:
        """V_p = (V_0 + N v) [1 + α (t − t_ref)]. Without `t`, the shell is not corrected."""
        prover, work, section = self.prover, self.work, f"Run {index + 1}"
        held = prover.volume + run.scale_reading * prover.division
        if not exceeds(prover.volume / 2, abs(held - prover.volume)):
            cause = "This is half of the prover or more. Enter it in divisions of the scale."
            work.refuse(f"runs.{index}.scale_reading", cause)
        reading = f"{'−' if run.scale_reading < 0 else '+'} {significant(abs(run.scale_reading))}"
        numbers = f"{prover.volume.text} {reading} × {prover.division.text}"
        equation, volume = "V_0 + N v", held + self._prover_errors()
        if t is not None:
            alpha, t_ref = prover.expansion, prover.reference_temperature
            if alpha is None or t_ref is None:
                key = "expansion" if alpha is None else "reference_temperature"
                work.refuse(f"prover.{key}", "The shell's correction needs this.", blank=True)
            check_shell(prover, work)
            stated = self.sheet.uncertainty.expansion
            expansion = alpha + work.term("Expansion of the prover", stated, estimate=alpha)
            volume = volume * (1 + expansion * (t - t_ref))
            equation = f"({equation}) [1 + α (t_p − t_ref)]"
            numbers = (
                f"({numbers}) × [1 + {shown(alpha, '/°C', 6)} × "
                f"({shown(value_of(t), '°C', 6)} − {shown(t_ref, '°C', 6)})]"
            )
            work.condition("Prover's shell", f"{alpha.text}, from {t_ref.text}")
        result = shown(value_of(volume), self.unit)
        work.step(
            section, "Volume in the prover", f"V_p = {equation}", numbers, result, self.source
        )
        return volume

    def _prover_errors(self) -> Uncertain:
        prover, work, stated = self.prover, self.work, self.sheet.uncertainty.meniscus
        expanded, u = prover.expanded_uncertainty, None
        if expanded is not None:
            if prover.k is None:
                work.refuse("prover.k", "The prover's uncertainty needs its k.", blank=True)
            u = expanded / prover.k
        certified = work.term("Prover", u, self.error_unit, dof=prover.dof)
        meniscus = prover.division / 4 if stated is None else stated
        return certified + work.term("Meniscus", meniscus, prover.division.unit)

    def delivered(self, index: int, label: str, volume: Uncertain) -> Value:
        """The delivered volume with the uncertainty of the test, which the decision rule uses.

        Each draft is judged by itself, so the scatter of the meter is no part of it.
        """
        work = self.work
        if self.sheet.uncertainty.process:
            volume = volume + work.repeatability([], self.unit)
        result = work.measured(label, volume + work.other_terms(self.unit), self.unit, detail=True)
        if self.uncertainties:  # the runs have one budget, near enough: show it once
            del result["budget"]
        expanded = UNITS[self.unit].to_si(result["expanded_uncertainty"])
        self.uncertainties[index] = expanded, result["k"]
        return result

    def judge(
        self, index: int, run: MeterRun, delivered: float, indicated: float, register: str = ""
    ) -> Draft:
        """Compare the meter with the prover. `register` is "net" for the compensated one."""
        work, section, error = self.work, f"Run {index + 1}", delivered - indicated
        name = f"{register} error".strip().capitalize()
        work.step(
            section,
            f"{name}: positive where the meter gives more than it shows",
            "E_net = V_net − R_net" if register else "E = V_d − R",
            f"{shown(delivered, self.unit)} − {shown(indicated, self.unit)}",
            shown(round(error, 15), self.error_unit, 7),
            self.source,
        )
        if not run.excluded and exceeds(abs(error) / indicated, PLAUSIBLE_DEVIATION):
            cause = (
                f"The prover and the {register or 'meter'} reading differ by "
                f"{shown(abs(error) / indicated, '%', 3)}. Check the readings and their units."
            )
            work.finding("implausible-volume", f"runs.{index}.scale_reading", cause)
        rate = run.flow_rate or (indicated / run.time if run.time else None)
        rule = self.sheet.tolerances.rule_for(run.flow)
        if rule is None:
            return Draft(index, run, indicated, error, None, None, rate)
        limit = rule.limit(indicated)
        work.step(
            section,
            f"Tolerance at {run.flow} flow",
            "T = a + b R",
            f"{rule.base.text if rule.base else 0} + "
            f"{rule.proportional.text if rule.proportional else 0} × {shown(indicated, self.unit)}",
            shown(limit, self.error_unit, 7),
            self.sheet.tolerances.source or "Stated on the sheet",
        )
        verdict = decide(error, self.uncertainties[index][0], limit, self.sheet.decision_rule)
        return Draft(index, run, indicated, error, limit, verdict, rate)

    def error_value(self, label: str, error: float, *, detail: bool = False) -> Value:
        return value(label, error, self.error_unit, places=self.error_places, detail=detail)

    def rate_cells(self, draft: Draft) -> dict[str, Any]:
        if draft.rate is None:
            return {}
        return {"flow_rate": value("Rate", draft.rate, self.rate_unit, digits=3)}

    def verdict_cells(self, *drafts: Draft) -> dict[str, Any]:
        """The end of a run's row. With two registers, the run passes only if both do."""
        first, verdicts = drafts[0], [draft.verdict for draft in drafts if draft.verdict]
        cells: dict[str, Any] = {}
        if first.tolerance is not None:
            cells["tolerance"] = self.error_value("Tolerance, ±", first.tolerance)
            if not first.run.excluded:
                cells["verdict"] = worst(verdicts)
        return cells | ({"excluded": first.run.excluded} if first.run.excluded else {})

    def conclude(self, drafts: list[Draft], failures: list[str]) -> None:
        """The verdict of the drafts that count, and of the other checks that failed."""
        sheet, work = self.sheet, self.work
        unjudged = [flow for flow in FLOWS if any(_is_unjudged(d, flow) for d in drafts)]
        if unjudged:
            cause = f"There is none for {' or '.join(unjudged)} flow, so the meter cannot pass."
            work.finding("no-tolerance", "tolerances", cause)
        verdicts = [draft.verdict for draft in drafts if draft.verdict]
        verdict = "fail" if failures else worst(verdicts) if verdicts else None
        work.verdict = None if unjudged and verdict != "fail" else verdict
        flows_by_rule: dict[str, list[str]] = {}
        for flow in FLOWS:
            rule = sheet.tolerances.rule_for(flow)
            if rule and any(draft.run.flow == flow for draft in drafts):
                flows_by_rule.setdefault(rule.text, []).append(flow)
        tolerance = ", and ".join(
            f"± ({text}) at {' and '.join(flows)} flow" for text, flows in flows_by_rule.items()
        )
        failed = f" The meter fails on {' and '.join(failures)}." if failures else ""
        work.conformity = {
            "rule": sheet.decision_rule,
            "rule_text": f"{DECISION_RULES[sheet.decision_rule]} Each draft has to pass.{failed}",
            "tolerance": tolerance,
        }
        self._ask_for_repeats(drafts)

    def _ask_for_repeats(self, drafts: list[Draft]) -> None:
        judged = sorted(drafts, key=lambda d: abs(d.error) / (d.tolerance or 1))
        for _, draft in sorted({d.position: d for d in judged}.items()):  # a run's worse register
            if draft.tolerance and exceeds(abs(draft.error), REPEAT_ABOVE * draft.tolerance):
                flow = draft.run.flow
                repeated = any(d.run.flow == flow and d.position != draft.position for d in drafts)
                self.work.finding(
                    "repeat-test",
                    f"runs.{draft.position}.scale_reading",
                    f"The error is {shown(abs(draft.error) / draft.tolerance, '%', 3)} of the "
                    f"tolerance. "
                    + (f"It was repeated at {flow} flow." if repeated else "Repeat this draft."),
                    "note" if repeated else "warning",
                )


def _is_unjudged(draft: Draft, flow: str) -> bool:
    return draft.run.flow == flow and draft.verdict is None
