"""The limits that hold at a setting, and the verdict by them."""

from typing import NamedTuple

from ...outcomes.outcome import Value
from ...outcomes.worksheet import Worksheet
from ...uncertainty.conformity import judge, limit_of, worst
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import Dimension
from .sheet import Limits


class Limit(NamedTuple):
    """As volumes. They hold at `up_to` and below it, down to the next of these."""

    up_to: float
    systematic: Quantity
    random: float


def limits_by_setting(limits: Limits, nominal: Quantity) -> list[Limit]:
    """The lowest setting's first.

    A limit is the same volume at every lower setting, so in % it grows as the setting falls.
    """
    stated = [(one.set_volume, one.systematic, one.random) for one in limits.at]
    found = [
        Limit(
            volume,
            Quantity.from_si(limit_of(systematic, Dimension.VOLUME, volume), nominal.unit),
            limit_of(random, Dimension.VOLUME, volume),
        )
        for volume, systematic, random in (*stated, (nominal, limits.systematic, limits.random))
    ]
    return sorted(found, key=lambda limit: limit.up_to)


def limit_at(volume: float, limits: list[Limit]) -> Limit:
    return next((limit for limit in limits if not exceeds(volume, limit.up_to)), limits[-1])


def verdict_of(mean: Value, spread: float, setting: float, limit: Limit, work: Worksheet) -> str:
    """The decision rule applies to the systematic error. The random one has no U to guard."""
    verdict = judge(mean, setting, limit.systematic, work)
    verdict = "fail" if exceeds(spread, limit.random) else verdict
    work.verdict = worst([verdict, work.verdict or "pass"])
    return verdict


def state_limits(limits: list[Limit], source: str | None, unit: str, work: Worksheet) -> None:
    texts = [
        f"± {shown(one.systematic, unit, 4)} systematic and {shown(one.random, unit, 4)} random"
        + (f" up to {shown(one.up_to, unit)}" if len(limits) > 1 else "")
        for one in limits
    ]
    if work.conformity:
        work.conformity["tolerance"] = "; ".join(texts) + (f" ({source})" if source else "")
        if work.sheet.decision_rule != "simple":
            work.conformity["rule_text"] += " The random error is held to its limit as it is."
