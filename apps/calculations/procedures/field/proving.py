"""A draft into a prover: the volume that it holds, and whether the meter's error passes."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ...outcomes.outcome import Value, places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.neck import check_calibrated_division, in_divisions, neck_volume_of
from ...physics.vessels import PLAUSIBLE_DEVIATION
from ...uncertainty.conformity import DECISION_RULES, check_uncertainty_within, worst
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import UNITS
from ..gas.unit_system import is_inch_pound
from ..meters.limits import Band, Rule
from .api_mpms import TEMPERATURE_RANGE
from .meter_sheet import FLOWS, MeterRun, MeterSheet
from .meter_slips import check_neck_unit, check_shell

REPEAT_ABOVE = 0.8  # of the tolerance
_US_UNITS = ("gal", "in³", "ft³", "bbl", "qt", "pt", "fl oz")
_FASTEST_RETAIL = UNITS["gal/min"].to_si(30)


class Draft(NamedTuple):
    """One register's result in one run."""

    position: int
    run: MeterRun
    indicated: float
    error: float
    tolerance: float | None  # on the side of the error
    verdict: str | None
    rate: float | None
    band: Band | None = None
    delivered: Uncertain = 0.0
    neck: float = 0.0  # the volume above the prover's zero
    register: str = "indicated"  # its key in the run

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
        self.is_inch_pound = is_inch_pound(self.unit)
        self._necks: dict[int, float] = {}
        self._check_rules()
        check_calibrated_division(self.prover, "prover", work)

    def _check_rules(self) -> None:
        for key in self.sheet.tolerances.zero_limits():
            self.work.problem(f"tolerances.{key}.base", "A tolerance is greater than zero.")
        for flow in FLOWS:
            rule = getattr(self.sheet.tolerances, flow)
            if rule is None:
                continue
            share = rule.limit(self.prover.volume) / self.prover.volume
            if exceeds(share, PLAUSIBLE_DEVIATION):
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
        field = f"runs.{index}.scale_reading"
        self._necks[index] = neck_volume_of(prover, run.scale_reading, field, work)
        held = prover.volume + self._necks[index]
        if not run.excluded:
            check_neck_unit(run.scale_reading, prover, field, work)
        if not exceeds(prover.volume / 2, abs(held - prover.volume)):
            cause = "This is half of the prover or more. Enter the reading from the scale's zero."
            work.refuse(field, cause)
        divisions = in_divisions(prover, run.scale_reading)
        reading = f"{'−' if divisions < 0 else '+'} {significant(abs(divisions))}"
        division = prover.calibrated_division or prover.division
        numbers = f"{prover.volume.text} {reading} × {division.text}"
        work.condition("One division of the neck scale", division.text)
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
        self, index: int, run: MeterRun, delivered: Uncertain, indicated: float, register: str = ""
    ) -> Draft:
        """Compare the meter with the prover. `register` is "net" for the compensated one."""
        work, section, error = self.work, f"Run {index + 1}", value_of(delivered) - indicated
        name = f"{register} error".strip().capitalize()
        work.step(
            section,
            f"{name}: positive where the meter gives more than it shows",
            "E_net = V_net − R_net" if register else "E = V_d − R",
            f"{shown(value_of(delivered), self.unit)} − {shown(indicated, self.unit)}",
            shown(round(error, 15), self.error_unit, 7),
            self.source,
        )
        if not run.excluded and exceeds(abs(error) / indicated, PLAUSIBLE_DEVIATION):
            cause = (
                f"The prover and the {register or 'meter'} reading differ by "
                f"{shown(abs(error) / indicated, '%', 3)}. Check the readings and their units."
            )
            work.finding("implausible-volume", f"runs.{index}.scale_reading", cause)
        key = register or ("gross" if hasattr(run, "gross") else "indicated")
        draft = Draft(index, run, indicated, error, None, None, _rate(run, indicated))
        draft = draft._replace(delivered=delivered, neck=self._necks[index], register=key)
        rule = self.sheet.tolerances.rule_for(run.flow)
        if rule is None or not self._covers(rule, draft):
            return draft
        band, expanded = rule.band(indicated), self.uncertainties[index][0]
        side = rule.minus if rule.minus and error < 0 else rule
        work.step(
            section,
            f"Tolerance at {run.flow} flow",
            "T = a + b R" + (f", or at least {rule.at_least.text}" if rule.at_least else ""),
            f"{side.base.text if side.base else 0} + "
            f"{side.proportional.text if side.proportional else 0} × {shown(indicated, self.unit)}",
            shown(band.toward(error), self.error_unit, 7),
            self.sheet.tolerances.source or "Stated on the sheet",
        )
        if not run.excluded:
            check_uncertainty_within(expanded, band.half_width, self.error_unit, work)
        verdict = band.decide(error, expanded, self.sheet.decision_rule)
        return draft._replace(tolerance=band.toward(error), verdict=verdict, band=band)

    @cached_property
    def fastest_rate(self) -> float | None:
        """Of the runs at normal flow, or else the rated one. It says which tolerance applies."""
        normal = [run for run in self.runs if run.flow == "normal" and not run.excluded]
        rates = filter(None, (_rate(run, self.prover.volume) for run in normal))
        return max(rates, default=self.sheet.instrument.rated_flow)

    @property
    def runs(self) -> Sequence[MeterRun]:
        return self.sheet.runs  # type: ignore[attr-defined]

    def _covers(self, rule: Rule, draft: Draft) -> bool:
        covers, rate = self.sheet.tolerances.covers, self.fastest_rate
        # A draft is stopped by hand, and so only near its nominal size.
        near = min(max(self.prover.volume, 0.98 * draft.indicated), 1.02 * draft.indicated)
        reason = covers.against(near, rate)
        is_retail = rule.base and rule.proportional and rule.proportional.unit == "in³/gal"
        is_dispenser = draft.register == "indicated"
        if draft.run.excluded or self.work.has_finding("tolerance-not-for-this"):
            return not reason
        if reason:
            cause = f"This tolerance is for {reason}, so the meter is not judged. Choose another."
        elif rate is None and (covers.rate_above or covers.rate_up_to):
            cause = "This tolerance is for certain rates only. Time a run, or give the rated flow."
        elif (
            is_retail
            and is_dispenser
            and not (covers.rate_above or covers.rate_up_to)
            and exceeds(rate or 0.0, _FASTEST_RETAIL)
        ):
            cause = (
                f"This looks like a retail tolerance, and the meter runs at "
                f"{shown(rate or 0.0, 'gal/min', 3)}. Above 30 gal/min, Handbook 44 has another."
            )
        else:
            return True
        self.work.finding("tolerance-not-for-this", "tolerances", cause)
        return not reason

    def neck_value(self, index: int) -> Value:
        """The reading in divisions, or as the volume that was read."""
        reading = self.runs[index].scale_reading
        if isinstance(reading, Quantity):
            return value("Neck reading", reading, reading.unit)
        divisions = in_divisions(self.prover, reading)
        if self.prover.scale_marking == "volume":
            division = self.prover.division
            return value("Neck reading", divisions * division, division.unit)
        return value("Neck, divisions", divisions, "")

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
        if band := first.band:
            label = "Tolerance, ±" if band.minus == band.plus else "Tolerance, +"
            cells["tolerance"] = self.error_value(label, band.plus)
            if band.minus != band.plus:
                cells["minus_tolerance"] = self.error_value("Tolerance, −", band.minus)
            if not first.run.excluded:
                cells["verdict"] = worst(verdicts)
        return cells | ({"excluded": first.run.excluded} if first.run.excluded else {})

    def conclude(self, drafts: list[Draft], failures: list[str]) -> None:
        """The verdict of the drafts that count, and of the other checks that failed."""
        sheet, work = self.sheet, self.work
        unjudged = [flow for flow in FLOWS if any(_is_unjudged(d, flow) for d in drafts)]
        if ruleless := [flow for flow in unjudged if not sheet.tolerances.rule_for(flow)]:
            cause = f"There is none for {' or '.join(ruleless)} flow, so the meter cannot pass."
            work.finding("no-tolerance", "tolerances", cause)
        verdicts = [draft.verdict for draft in drafts if draft.verdict]
        verdict = "fail" if failures else worst(verdicts) if verdicts else None
        work.verdict = None if unjudged and verdict != "fail" else verdict
        flows_by_rule: dict[str, list[str]] = {}
        for flow in FLOWS:
            rule = sheet.tolerances.rule_for(flow)
            if rule and any(draft.run.flow == flow and draft.band for draft in drafts):
                flows_by_rule.setdefault(rule.signed_text, []).append(flow)
        tolerance = ", and ".join(
            f"{text} at {' and '.join(flows)} flow" for text, flows in flows_by_rule.items()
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


def _rate(run: MeterRun, volume: float) -> float | None:
    return run.flow_rate or (volume / run.time if run.time else None)


def _is_unjudged(draft: Draft, flow: str) -> bool:
    return draft.run.flow == flow and draft.verdict is None
