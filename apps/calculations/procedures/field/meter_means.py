"""The mean error and the meter factor at each rate of flow, with their uncertainty."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

from ...outcomes.outcome import Value, value
from ...uncertainty.uncertain import Uncertain, mean, standard_deviation
from .proving import Draft, Proving

CAPTION = "Mean at each rate of flow"


class Means:
    """A meter scatters alike at all rates, so the repeats of all `groups` give one figure."""

    def __init__(self, groups: Sequence[Sequence[Draft]], proving: Proving, name: str = "") -> None:
        self.proving, self.work = proving, proving.work
        self.label = f"Repeatability of the meter{name}"
        shares = [[draft.error / draft.indicated for draft in group] for group in groups]
        self.dof = sum(len(group) - 1 for group in shares if group)
        squares = sum((len(g) - 1) * standard_deviation(g) ** 2 for g in shares if len(g) > 1)
        self.sd = math.sqrt(squares / self.dof) if self.dof else None
        self._has_budget = False

    def _factor(self, drafts: Sequence[Draft], size: float) -> Uncertain:
        work, stated = self.work, self.work.sheet.uncertainty
        factor = mean([draft.delivered / draft.indicated for draft in drafts])
        factor = factor + work.other_terms(self.proving.unit) / size
        if stated.process:
            return factor + work.repeatability([], self.proving.unit) / size
        if self.sd is None:
            work.state("No run was repeated, so the means' uncertainty has no scatter in it.")
        scatter = work.term(self.label, self.sd, "%", dof=self.dof)
        return factor + scatter / math.sqrt(len(drafts) if stated.repeatability == "mean" else 1)

    def cells(self, drafts: Sequence[Draft], *, net: bool = False) -> dict[str, Any]:
        size = statistics.fmean(draft.indicated for draft in drafts)
        factor, proving = self._factor(drafts, size), self.proving
        name, prefix = ("Net error", "net_") if net else ("Error", "")
        error = self.work.measured(name, (factor - 1) * size, proving.error_unit)
        ratio = self.work.measured("Net factor" if net else "Meter factor", factor, "")
        for repeated in (error, ratio) if self._has_budget else (ratio,):
            del repeated["budget"]
        self._has_budget = True
        return {f"{prefix}mean_error": error, f"{prefix}factor": ratio}


def draft_size(drafts: Sequence[Draft], proving: Proving) -> Value:
    size = statistics.fmean(draft.indicated for draft in drafts)
    return value("Draft", size, proving.unit, digits=5)
