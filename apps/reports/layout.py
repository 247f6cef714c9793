"""A report's content arranged for print: an adjustment's two sides together, and nothing twice."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from apps.calculations.outcomes.outcome import Outcome, Value
from apps.calculations.outcomes.tables import Table, result_tables, runs_table

from .content import TOLERANCE_SOURCE, Content
from .si_values import printed_outcome
from .stated import headline, is_reported

Part = dict[str, Any]

_MOST_COLUMNS = 3
# The head of the report gives these.
_IN_THE_HEAD = {"Seal number, as found": "Seal, as found", "Seal number, as left": "Seal, as left"}


class Line(NamedTuple):
    """One cell for each part, or a single one where all agree."""

    label: str
    cells: list[Any]


@dataclass(frozen=True)
class Block:
    """One sheet, or the sheets of one procedure from before and after an adjustment."""

    parts: list[Part]
    head: dict[str, str]

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [printed_outcome(part) for part in self.parts]

    @property
    def title(self) -> str:
        return str(self.outcomes[0]["procedure"]["title"])

    @property
    def stages(self) -> list[str]:
        return [part["stage"] for part in self.parts]

    @property
    def stage(self) -> str:
        return self.stages[0].lower() if len(self.parts) == 1 else ""

    @property
    def headline(self) -> str:
        return headline(self.outcomes[-1], "see below")

    @property
    def verdicts(self) -> list[str | None]:
        verdicts = [outcome["verdict"] for outcome in self.outcomes]
        return verdicts if any(verdicts) else []

    def results(self) -> list[Line]:
        columns: list[dict[str, Value]] = [
            {r["label"]: r for r in outcome["results"].values() if is_reported(r)}
            for outcome in self.outcomes
        ]
        return [Line(label, [c.get(label) for c in columns]) for label in _each_once(columns)]

    def tables(self) -> list[Table]:
        tables = []
        for stage, outcome in zip(self.stages, self.outcomes, strict=True):
            runs = outcome["procedure"]["reports_runs"] and runs_table(outcome, details=False)
            suffix = f", {stage.lower()}" if len(self.parts) > 1 else ""
            tables += [
                replace(table, caption=table.caption + suffix)
                for table in (runs, *result_tables(outcome, details=False))
                if table
            ]
        return tables

    def plots(self) -> list[Any]:
        if len(self.parts) == 1:
            return list(self.outcomes[0]["plots"])
        sides = [
            (stage, plot)
            for stage, outcome in zip(self.stages, self.outcomes, strict=True)
            for plot in outcome["plots"]
        ]
        frames = [{**plot, "series": len(plot["series"])} for _, plot in sides]
        if frames and frames[0]["series"] == 1 and all(frame == frames[0] for frame in frames):
            series = [{**plot["series"][0], "label": stage} for stage, plot in sides]
            return [frames[0] | {"series": series}]
        return [{**plot, "title": f"{plot['title']}, {stage.lower()}"} for stage, plot in sides]

    @property
    def legend(self) -> str:
        """How the results are to be read, such as what an error's sign means."""
        return self.outcomes[-1]["captions"].get("results", "")

    def conditions(self) -> list[Line]:
        columns = [{c["label"]: c["text"] for c in part["conditions"]} for part in self.parts]
        lines = []
        for label in _each_once(columns):
            texts = [column.get(label, "") for column in columns]
            if set(texts) - {""} != {self.head.get(_IN_THE_HEAD.get(label, label))}:
                lines.append(Line(label, texts[:1] if len(set(texts)) == 1 else texts))
        return lines

    def conditions_differ(self) -> bool:
        return any(len(line.cells) > 1 for line in self.conditions())

    def method(self) -> list[str]:
        return self._sentences(lambda part: part["outcome"]["statements"])

    def decisions(self) -> list[str]:
        return self._sentences(lambda part: [part["decision"]])

    def remarks(self) -> list[str]:
        return self._sentences(lambda part: [part["sheet"].get("remarks")])

    def uncertainty(self) -> list[str]:
        return self._sentences(lambda part: [part["uncertainty"]])

    def _sentences(self, of: Callable[[Part], Sequence[str]]) -> list[str]:
        """What holds for one side only is marked so."""
        said = [of(part) for part in self.parts]
        sentences = []
        for sentence in filter(None, _each_once(said)):
            stages = [s for s, own in zip(self.stages, said, strict=True) if sentence in own]
            is_shared = len(stages) == len(self.parts)
            sentences.append(sentence if is_shared else f"{stages[0]}: {sentence}")
        return sentences


def _each_once(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(member for group in groups for member in group))


def blocks_of(content: Content) -> list[Block]:
    """The one with the main result comes first."""
    head = {fact["label"]: fact["text"] for fact in (*content["item_facts"], *content["job_facts"])}
    groups: list[list[Part]] = []
    for part in content["parts"]:
        if home := next((group for group in groups if _stands_beside(part, group)), None):
            home.append(part)
        else:
            groups.append([part])
    main = content["parts"][content.get("main_part", 0)]
    groups.sort(key=lambda group: not any(part is main for part in group))
    return [Block(group, head) for group in groups]


def _stands_beside(part: Part, group: list[Part]) -> bool:
    is_alike = part["sheet"]["procedure"] == group[0]["sheet"]["procedure"]
    return is_alike and bool(part["stage"] and group[0]["stage"]) and len(group) < _MOST_COLUMNS


def arranged(content: Content) -> dict[str, Any]:
    blocks, parts, sections = blocks_of(content), content["parts"], content["sections"]
    uncertainties = {tuple(block.uncertainty()) for block in blocks} - {()}
    standards = {tuple(one.values()): one for part in parts for one in part["standards"]}
    unrecorded = _each_once(part["unrecorded_standards"] for part in parts)
    sources = [section for section in sections if section.get("title") == TOLERANCE_SOURCE]
    judged = next((block for block in blocks if block.verdicts), None)
    return {
        "blocks": blocks,
        "judged": judged,
        "tolerance_sources": _each_once(section["paragraphs"] for section in sources),
        "sections": [section for section in sections if not (judged and section in sources)],
        "shared_uncertainty": uncertainties.pop() if len(uncertainties) == 1 else (),
        "standards": list(standards.values()),
        "unrecorded": unrecorded,
        "is_traceable": bool(standards) and not unrecorded,
    }
