"""Dates in a file. One order of day, month and year has to fit all of them."""

import calendar
import datetime
import re
from collections.abc import Iterable

ORDERS = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}
YEARS = range(1900, 2200)
YEARS_AHEAD = 20  # a year of two digits is at most this far in the future

_TIME = re.compile(
    r"[T ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([AP]M)? ?(Z|UTC|[-+]\d\d:?\d\d)?$", re.I
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", re.I)
_THREE_PARTS = re.compile(r"(\w+)[-/., ]+(\w+)[-/., ]+(\w+)\.?", re.ASCII)
_RUN_TOGETHER = re.compile(r"(\d{4})(\d\d)(\d\d)|(\d\d?)([A-Za-z]{3})(\d{4})", re.ASCII)
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b( of)?", re.I)
_MONTHS = {
    spelling.lower(): number
    for number, name in enumerate(calendar.month_name)
    for spelling in (name, name[:3], name[:4])
    if name
}


def readings_of(text: str) -> dict[str, datetime.date]:
    """The date under each order. A date that spells its order out has one meaning under all."""
    bare = _ORDINAL.sub("", _WEEKDAY.sub("", _TIME.sub("", " ".join(text[:80].split()))))
    match = _THREE_PARTS.fullmatch(bare) or _RUN_TOGETHER.fullmatch(bare)
    if match is None:
        return {}
    parts = [part.lower() for part in match.groups() if part]
    found = {o: date for o in ORDERS if (date := _date(dict(zip(o, parts, strict=True))))}
    if len(parts[0]) == 4 and parts[0].isdecimal():
        return dict.fromkeys(ORDERS, found["ymd"]) if "ymd" in found else {}
    if not all(part.isdecimal() for part in parts):
        named = found.get("dmy") or found.get("mdy")
        return dict.fromkeys(ORDERS, named) if named else {}
    return found


def _date(parts: dict[str, str]) -> datetime.date | None:
    try:
        year, month = int(parts["y"]), _MONTHS.get(parts["m"]) or int(parts["m"])
        if len(parts["y"]) == 2:
            latest = datetime.date.today().year + YEARS_AHEAD
            year = latest - (latest - year) % 100
        return datetime.date(year, month, int(parts["d"])) if year in YEARS else None
    except (ValueError, OverflowError):
        return None


def depends_on_order(text: str) -> bool:
    found = readings_of(text)
    return len({found.get(order) for order in ORDERS}) > 1


def possible_orders(texts: Iterable[str]) -> tuple[list[str], str]:
    """The orders that a file leaves open, and a date that shows it. One order means no doubt."""
    dates = {text: found for text in dict.fromkeys(texts) if (found := readings_of(text))}
    fitting = [order for order in ORDERS if all(order in found for found in dates.values())]
    for text, found in dates.items():
        if len({found[order] for order in fitting or found}) > 1:
            return fitting or list(found), text
    if not fitting:  # 25/03/2024 beside 03/25/2024: each is clear, and none is in doubt
        return [""], ""
    return fitting[:1], ""


def read_date(text: str, order: str) -> datetime.date:
    found = readings_of(text)
    if not found and re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
        raise ValueError(f"“{text}” is a spreadsheet's count of days. Format the column as dates.")
    if not found:
        raise ValueError(f"“{text}” is not a date. Write it as in 2024-03-25.")
    if order and order not in found:
        raise ValueError(f"“{text}” is not a date in the order {ORDERS[order]}.")
    return found[order] if order else next(iter(found.values()))
