"""A workbook's cell as its spreadsheet shows it: with its number format and its raised text."""

import datetime
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from xlfmt import format_value

from apps.calculations.values.units import find_unit

from .cells import DateCell, FaultyCell, FootnotedCell, NumberCell

NO_RESULT = FaultyCell("This formula has no result. Open the file and save it.")

_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^]]*\]')
_SLASH = "\ue000"
_SHOWN_NUMBER = re.compile(
    r"(?P<before>[^0-9]*?)[-+−(]? *"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’]|\s(?=[0-9]))*)(?P<more>[eE][-+]?[0-9]+|/ *[0-9]+)?"
    r"\s*\)?(?P<after>.*)",
    re.S,
)
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")


def error_cell(error: str) -> FaultyCell:
    return FaultyCell(f"This cell holds the spreadsheet's error {error}.")


def formatted_cell(value: float, number_format: str, *, from_1904: bool) -> str:
    """A number of an XLSX or XLS workbook, which may stand for a date."""
    if number_format.lower() in ("", "general", "@"):
        return number_cell(value)
    code, pattern = _prepared(number_format)
    if re.search("[dy]|mmm", pattern) or (re.search("[mhs]", pattern) and value >= 1):
        return _date_cell(value, from_1904)
    shown = format_value(value, code).replace(_SLASH, "/").strip()
    if re.search("[mhs]", pattern):
        return shown
    return number_cell(value, shown, is_percentage="%" in pattern)


def formatted_text(text: str, number_format: str) -> str:
    """A format such as "SN "@ adds to text too."""
    if type(text) is not str or not text or "@" not in number_format or number_format == "@":
        return text
    return str(format_value(text, _prepared(number_format)[0])).replace(_SLASH, "/").strip()


@lru_cache(maxsize=256)
def _prepared(number_format: str) -> tuple[str, str]:
    """The format as xlfmt needs it, and its codes without any literal text.

    xlfmt takes a quoted slash for that of a fraction, and shows a bare locale as a dollar sign.
    """
    code = _LITERAL.sub(
        lambda part: "" if part[0].startswith("[$-") else part[0].replace("/", _SLASH),
        number_format[:255],
    )
    return code, _LITERAL.sub("", code).lower()


def _date_cell(days: float, from_1904: bool) -> str:
    start = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
    if not 1 <= days < 2_900_000:
        return FaultyCell(f"This cell is formatted as a date, and holds {days:g}.")
    return DateCell((start + datetime.timedelta(int(days + 1e-8))).isoformat())


def number_cell(
    value: float, shown: str = "", *, is_percentage: bool = False, marks: str = "."
) -> NumberCell:
    """The value with the unit and the zeros that are `shown`, and the digits that are not.

    >>> number_cell(0.6, "±0.60 mL"), number_cell(2000.714, "2.0 L")
    ('±0.60 mL', '2.000714 L')
    """
    number = Decimal(f"{value:.15g}").scaleb(2 * is_percentage)
    text = f"{number:f}"
    if parts := _SHOWN_NUMBER.fullmatch(shown):
        if not parts["more"]:
            text = _as_scaled(number, parts["digits"], marks)
        before, after = parts["before"].strip(), parts["after"].strip()
        if before and not after and find_unit(before):
            before, after = "", before
        text = f"{before}{text} {after}".strip()
    cell = NumberCell(text)
    cell.as_shown, cell.has_lost_digits = shown or text, abs(value) >= 1e15
    return cell


def _as_scaled(number: Decimal, digits: str, marks: str) -> str:
    """A format may show thousands or millions, and its unit is then theirs."""
    for scaled in (number, number.scaleb(-3).normalize(), number.scaleb(-6).normalize()):
        for mark in marks:
            whole, _, fraction = (re.sub("[^0-9]", "", part) for part in digits.partition(mark))
            if abs(abs(scaled).scaleb(len(fraction)) - int(whole + fraction)) <= Decimal("0.5"):
                return f"{scaled:.{max(len(fraction), -int(scaled.as_tuple().exponent))}f}"
    return f"{number:f}"


def rich_text(runs: Sequence[tuple[str, bool]]) -> str:
    """Join runs of text, each raised or not. What is raised is a power, or else a footnote.

    >>> rich_text([("5 in", False), ("3", True)]), rich_text([("100", False), ("2", True)])
    ('5 in³', '100')
    """
    text, marks, is_footnote = "", [], False
    for index, (run, is_raised) in enumerate(runs):
        raised = run.strip()
        if not (is_raised and raised) or raised.lower() in ("st", "nd", "rd", "th", "®", "™", "°"):
            text += run
        elif _is_power(text[-40:], raised):
            text += run.translate(_RAISED)
        elif raised in "oO0" and re.match(r"[CF]\b", "".join(r for r, _ in runs[index + 1 :][:1])):
            text += "°"
        elif raised.isdecimal() and text.strip() == "10":
            return FaultyCell(f"The raised {raised} after 10 could be a power or a footnote.")
        elif len(raised) > 4:
            text += run
        else:
            is_footnote = is_footnote or not text.strip()
            marks.append(raised)
            text += " " * (run != raised)
    if not marks:
        return text.strip()
    if not text.strip():  # all of it is raised, which is a matter of style
        return "".join(run for run, _ in runs).strip()
    cell = FootnotedCell(text.strip())
    cell.mark, cell.is_footnote = ", ".join(marks), is_footnote
    return cell


def _is_power(before: str, raised: str) -> bool:
    if re.search("[⁻⁺]$", before) or re.fullmatch("[-−–+][0-9]*", raised):
        return bool(before)
    word = re.search("[A-Za-z]+$", before)
    if word and raised in ("2", "3"):
        return word[0] == "s" or bool(find_unit(word[0] + raised.translate(_RAISED)))
    return raised.isdecimal() and bool(re.search("[×xX*·] ?10$", before))
