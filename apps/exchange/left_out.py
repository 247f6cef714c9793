"""Rows under a header that are not records: totals, footers, bands and the like."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from .columns import Headings
from .files.cells import COVERED, FaultyCell, FootnotedCell, Line
from .header import Header

_RULED = re.compile(r"[-–—=_:+*.\s|]*")
_FENCE = re.compile(r"(```|~~~)\w*")
_THINGS = r"(rows?|records?|items?|entries|customers?|standards?|results?|pieces|lines?)"
_SUM = r"""((grand|sub|overall|page)[ -]?)?(total[set]?|total[ ]g[eé]n[eé]ral|totaal|totaux
    | sum|summ?a|somme|(gesamt|zwischen)?summe|(ins)?gesamt|anzahl|celkem|součet|razem|итого|всего
    | count|average|mean)"""
_OF_A_GROUP = re.compile(
    rf"{_SUM} [\s:–-]+ ((for|of)\s+)? (?P<after>.+?):? | (?P<before>.+?) [\s–-]+ {_SUM}:?",
    re.I | re.X,
)
_TOTAL = re.compile(
    rf"""{_SUM}
         (\s+(number\s+)?(of\s+)?{_THINGS})?\s*([:=].*|\(?[0-9.,]+\)?(\s+{_THINGS})?)?
       | \(?[0-9.,]+\s+{_THINGS}(\s+(affected|selected|listed|found|(in\s+)?total))?\)?\.?
       | (number|no\.)\s+of\s+{_THINGS}\b.* | .*\ sub-?total:?""",
    re.I | re.X,
)
_FIGURE = re.compile(rf"[-+$€£]?[0-9][0-9., ]*(\s?\S{{1,4}}|\s{_THINGS})?|[-–—]", re.I)
_FOOTER = re.compile(
    r"""(report\s+)?(printed|generated|exported|created|prepared|approved|checked|updated|run)
          (\s*:|\s+(on|by|at|from|with)\b|\s+[0-9]+[-/.\ ])
      | (page|seite|strana|página)\s+[0-9]+\s*($|of\b|/|von\b|z\b|de\b)
      | [-*=\ ]*end\s+of\s+(the\s+)?(report|list|file|data|table)
      | (notes?|source|legend|signature|signed|last\s+updated?|print\s+date)\s*:
      | (company\s+)?confidential($|\s*[-–—:.]) | copyright\s+[©(0-9] | ©
      | \(?continued\b | [*†‡#]+\s | // | [¹²³⁴⁵⁶⁷⁸⁹]""",
    re.I | re.X,
)


class LeftOut(NamedTuple):
    row: int
    why: str
    text: str

    @property
    def may_be_kept(self) -> bool:
        return self.why not in ("a header row", "a ruled line", "a code fence")


def sort_out(
    lines: list[Line],
    header: Header,
    headings: Headings,
    keep: Collection[int],
    skip: Collection[int],
) -> tuple[list[Line], list[LeftOut]]:
    """The records, and the rest. A person may `keep` or `skip` rows by their numbers."""
    repeated = {_folded(filled) for _, cells in header.lines if (filled := [*filter(None, cells)])}
    widths = {len(cells) for cells in repeated}
    reasons = dict.fromkeys(skip, "as you asked")
    above: set[str] = set()
    for number, cells in lines:
        filled = [*filter(None, cells)]
        if len(filled) in widths and _folded(filled) in repeated:
            reasons[number] = "a header row"  # a printed list has one on each page
        elif _is_total(filled, above):
            reasons[number] = "a total"
        elif why := _why(cells, filled, header, headings):
            reasons[number] = why
        above.update(filled)
    for number in _notes_below([line for line in lines if line[0] not in reasons], lines):
        reasons[number] = "a note under the table"
    records, left_out = [], [_left(line, "a header row") for line in header.lines[1:]]
    for line in lines:
        if line[0] in reasons and line[0] not in keep:
            left_out.append(_left(line, reasons[line[0]]))
        else:
            records.append(line)
    return records, left_out


def _left(line: Line, why: str) -> LeftOut:
    return LeftOut(line[0], why, " ".join(" | ".join(filter(None, line[1]))[:100].split()))


def _folded(cells: list[str]) -> tuple[str, ...]:
    return tuple(map(str.casefold, cells))


def _is_total(filled: list[str], above: set[str]) -> bool:
    """Total is also an oil company. Its row has an address, and names no group from `above`."""
    if not all(isinstance(c, FaultyCell) or _FIGURE.fullmatch(_bare(c)) for c in filled[1:]):
        return False
    label = _bare(filled[0])
    group = _OF_A_GROUP.fullmatch(label)
    return bool(_TOTAL.fullmatch(label) or (group and (group["after"] or group["before"]) in above))


def _bare(cell: str) -> str:
    """Without the stars and rules that make a total stand out."""
    return cell[:200].strip("*_=-–— ") or cell[:200]


def _why(cells: list[str], filled: list[str], header: Header, headings: Headings) -> str:
    first, others = filled[0][:200], filled[1:]
    if _RULED.fullmatch(first) and all(map(_RULED.fullmatch, others)):
        return "a ruled line"
    if not others and _FENCE.fullmatch(first):
        return "a code fence"
    if _FOOTER.match(first) and sum(not _FOOTER.match(c) for c in others) <= 1:
        return "a footer"
    if not others and isinstance(filled[0], FootnotedCell) and filled[0].is_footnote:
        return "a footnote"
    if not others and any(cell is COVERED for cell in cells):
        return "a band across the columns"
    if others and all(
        headings.match(cell)[0] is headings.match(above)[0] is not None
        for above, cell in zip(header.cells, cells, strict=False)
        if cell
    ):
        return "a header row" if any(cells[: len(header.cells)]) else ""
    return ""


def _notes_below(records: list[Line], lines: list[Line]) -> list[int]:
    """Lone cells after an empty row, under a table that has neither."""
    after_a_gap = {after[0] for before, after in pairwise(lines) if after[0] > before[0] + 1}
    if not after_a_gap:
        return []
    end = min(after_a_gap)
    body = [cells for number, cells in records if number < end]
    rest = [(number, cells) for number, cells in records if number >= end]
    is_full = len(body) > 1 and all(sum(map(bool, cells)) > 1 for cells in body)
    are_lone = all(sum(map(bool, cells)) == 1 for _, cells in rest)
    return [number for number, _ in rest] if is_full and are_lone else []
