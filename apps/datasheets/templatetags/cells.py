"""A sheet's cells as HTML. Written in Python, because a large sheet has a thousand of them."""

import re
from collections.abc import Iterable

from django import template
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from apps.calculations.errors import place_of

from ..binding import BoundBlock, BoundCell
from ..evaluation import Evaluation

register = template.Library()
register.filter("place", place_of)

_YES_OR_NO = (("yes", "Yes"), ("no", "No"))
_ISO_DATE = re.compile(r"(\d{4}-\d\d-\d\d)?")


@register.simple_tag(takes_context=True)
def control(context: template.Context, cell: BoundCell) -> SafeString:
    """The cell's input, or its text where the sheet cannot be edited, and its message."""
    if cell.kind == "computed":
        text = context["computed"].get(cell.path, "")
        return format_html(
            '<output data-computed="{}" aria-live="off">{}</output>', cell.path, text
        )
    tone, words = context["marks"].get(cell.path, ("", ""))
    mark = format_html(
        '<div class="mark-text" id="m-{}" data-tone="{}">{}</div>', cell.path, tone, words
    )
    if not context.get("editable"):
        return format_html('<span class="entry">{}</span>{}', _words(cell), mark)
    return _input(cell, tone == "error") + mark


@register.simple_tag
def bare_control(cell: BoundCell, owner: object, name: object = "") -> SafeString:
    """For a page that has the same cell of many sheets. `owner` keeps their ids apart."""
    mark = format_html('<div class="mark-text" id="m{}-{}"></div>', owner, cell.path)
    return _input(cell, False, str(owner), str(name)) + mark


@register.filter
def in_a_line(cells: Iterable[BoundCell]) -> str:
    """What a folded block holds. A picked standard stands for all that its certificate gave."""
    shown = (cell for cell in cells if cell.text and not cell.locked)
    return " · ".join(dict.fromkeys(map(_in_brief, shown))) or "nothing entered"


def _in_brief(cell: BoundCell) -> str:
    if cell.kind == "pick":
        return _words(cell).partition(" · ")[0]
    if cell.kind == "flag":
        return f"{cell.member.label}: {cell.text}"
    words = _words(cell) if cell.has_own_unit else f"{_words(cell)} {cell.unit}".strip()
    return f"± {words}" if cell.member.label.endswith("±") else words


@register.filter
def needs_entries(part: BoundBlock, evaluation: Evaluation | None) -> bool:
    """Whether a block of recorded values has to be open: something in it is missing or in doubt."""
    if not evaluation:
        return True
    fields = [problem.field for problem in evaluation.problems]
    fields += [found["field"] for found in evaluation.findings if found["severity"] != "note"]
    delivers = evaluation.bound.entries.get("instrument.basis") == "deliver"
    return any(
        cell.path in fields
        or not {cell.row, part.path}.isdisjoint(filter(None, fields))
        or (delivers and getattr(cell.member, "timer", False) and not cell.text)
        for cell in part.all_cells()
    )


def _choices(cell: BoundCell) -> Iterable[tuple[str, str]]:
    if cell.kind == "pick":
        return (option for _, options in cell.choices for option in options)
    return _YES_OR_NO if cell.kind == "flag" else cell.choices


def _words(cell: BoundCell) -> str:
    return dict(_choices(cell)).get(cell.text, cell.text)


def _input(cell: BoundCell, invalid: bool, owner: str = "", name: str = "") -> SafeString:
    member = cell.member
    label = " ".join(filter(None, (name, cell.place, getattr(member, "symbol", ""), cell.unit)))
    attributes: dict[str, str | bool] = {
        "name": cell.path,
        "id": f"c{owner}-{cell.path}",
        "aria-label": label,
        "aria-describedby": f"m{owner}-{cell.path}",
        "aria-invalid": "true" if invalid else False,
        "placeholder": "hh:mm" if cell.kind == "time" else False,
        "data-repeats": getattr(member, "repeats", False),
        "data-expected": getattr(member, "expected", False),
        "data-redraws": getattr(member, "redraws", False),
        "data-mass": cell.is_weighed,
        "data-timer": getattr(member, "timer", False),
    }
    if cell.locked and cell.kind == "choice":
        attributes |= {"type": "hidden", "value": cell.text, "readonly": True}
        return format_html(
            '<span class="entry">{}</span><input{}>', _words(cell), flatatt(attributes)
        )
    if cell.locked:
        attributes |= {"readonly": True, "tabindex": "-1", "title": "Copied from the certificate"}
    elif cell.kind in ("pick", "unit", "choice", "flag"):
        return format_html("<select{}>{}</select>", flatatt(attributes), _options(cell))
    if cell.kind == "long_text":
        return format_html('<textarea rows="3"{}>{}</textarea>', flatatt(attributes), cell.text)
    if cell.kind == "number" or (cell.kind == "quantity" and cell.unit):
        attributes["inputmode"] = "decimal"
    attributes |= {"type": _input_type(cell), "value": cell.text, "class": cell.kind}
    return format_html('<input spellcheck="false"{}>', flatatt(attributes))


def _input_type(cell: BoundCell) -> str:
    """A date box drops text that it cannot show, so such text gets a plain box."""
    return "date" if cell.kind == "date" and _ISO_DATE.fullmatch(cell.text) else "text"


def _options(cell: BoundCell) -> SafeString:
    def listed(options: Iterable[tuple[str, str]]) -> SafeString:
        rows = (
            (value, " selected" if value == cell.text else "", words) for value, words in options
        )
        return format_html_join("", '<option value="{}"{}>{}</option>', rows)

    blank = listed([] if cell.kind == "unit" else [("", "")])
    if cell.kind != "pick":
        return blank + listed(_choices(cell))
    groups = (
        (
            format_html('<optgroup label="{}">{}</optgroup>', name, listed(options))
            if name
            else listed(options),
        )
        for name, options in cell.choices
    )
    return blank + format_html_join("", "{}", groups)
