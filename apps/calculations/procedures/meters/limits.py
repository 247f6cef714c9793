"""A meter's tolerances, as a sheet copies them from a record.

An error is true minus indicated volume, so a negative one is against the buyer.
"""

from typing import Annotated, Literal, NamedTuple

from ...sheets import fields as f
from ...sheets.sheet import DecisionRule, Part
from ...uncertainty.conformity import decide
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import Dimension

SomeVolume = Annotated[Quantity, f.quantity(Dimension.VOLUME, not_negative=True)]
Share = Annotated[Quantity, f.quantity(Dimension.RATIO, within=("0 %", "10 %"))]
FlowRate = Annotated[Quantity, f.quantity(Dimension.FLOW, positive=True)]


class Band(NamedTuple):
    """An error passes from −`minus` to +`plus`."""

    minus: float
    plus: float

    @property
    def centre(self) -> float:
        return (self.plus - self.minus) / 2

    @property
    def half_width(self) -> float:
        return (self.plus + self.minus) / 2

    def toward(self, error: float) -> float:
        return self.minus if error < 0 else self.plus

    def decide(self, error: float, expanded: float, rule: DecisionRule) -> str:
        """
        >>> [Band(0.5, 1.5).decide(error, 0.0, "simple") for error in (-0.6, -0.5, 1.5, 1.6)]
        ['fail', 'pass', 'pass', 'fail']
        """
        return decide(error - self.centre, expanded, self.half_width, rule)


class Amount(Part):
    """`base`, plus `proportional` times the indicated volume."""

    base: SomeVolume | None = None
    proportional: Share | None = None

    def limit(self, indicated: float) -> float:
        return (self.base or 0.0) + (self.proportional or 0.0) * indicated

    @property
    def text(self) -> str:
        return " + ".join(part.text for part in (self.base, self.proportional) if part) or "0"


class Rule(Amount):
    """A tolerance to both sides, unless negative errors have their own, `minus`."""

    minus: Amount | None = None
    at_least: SomeVolume | None = None

    def band(self, indicated: float) -> Band:
        sides = (self.minus or self, self)
        return Band(*(max(side.limit(indicated), self.at_least or 0.0) for side in sides))

    @property
    def signed_text(self) -> str:
        """
        >>> Rule(proportional="1.5 %", minus={"proportional": "0.5 %"}).signed_text
        '+ (1.5 %) and − (0.5 %)'
        """
        text = f"+ ({self.text}) and − ({self.minus.text})" if self.minus else f"± ({self.text})"
        return f"{text}, but at least {self.at_least.text}," if self.at_least else text


class Coverage(Part):
    """The drafts that a tolerance is for, and the meters, by their fastest rate."""

    smallest_draft: f.PositiveVolume | None = None
    largest_draft: f.PositiveVolume | None = None
    rate_above: FlowRate | None = None
    rate_up_to: FlowRate | None = None

    def against(self, draft: float | None, rate: float | None) -> str:
        """Why the tolerance does not apply, or "" if it does or if that is not known."""
        if draft and (least := self.smallest_draft) and exceeds(least, draft):
            return f"drafts from {least.text}, and this is {shown(draft, least.unit, 4)}"
        if draft and (most := self.largest_draft) and exceeds(draft, most):
            return f"drafts up to {most.text}, and this is {shown(draft, most.unit, 4)}"
        if rate and (least := self.rate_above) and not exceeds(rate, least):
            return f"meters above {least.text}, and this one runs at {shown(rate, least.unit, 3)}"
        if rate and (most := self.rate_up_to) and exceeds(rate, most):
            return f"meters up to {most.text}, and this one runs at {shown(rate, most.unit, 3)}"
        return ""


class MeterTolerances(Part):
    """`repeatability` limits the span of runs at one rate, and `between_rates` that of means."""

    name: f.Text | None = None
    source: f.Text | None = None
    edition: f.Text | None = None
    applied: Literal["acceptance", "maintenance"] | None = None
    normal: Rule | None = None
    repeatability: Amount | None = None
    between_rates: Amount | None = None
    covers: Coverage = Coverage()

    @property
    def conditions(self) -> dict[str, str]:
        """Its lines of the report."""
        applied = self.applied and f"{self.applied} tolerance"
        lines = {
            "Tolerance applied": ", ".join(filter(None, (self.name, applied))),
            "Source of the tolerance": ", ".join(filter(None, (self.source, self.edition))),
        }
        return {label: text for label, text in lines.items() if text}

    def zero_limits(self) -> list[str]:
        """The keys of the limits that are there, and allow nothing."""
        amounts = {key: one for key, one in self if isinstance(one, Amount)}
        amounts |= {f"{k}.minus": r.minus for k, r in self if isinstance(r, Rule) and r.minus}
        return [key for key, amount in amounts.items() if not amount.limit(1.0)]
