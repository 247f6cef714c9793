"""The lines that balances send: Mettler MT-SICS, Sartorius SBI, A&D, Ohaus and Kern.

The browser applies these same patterns to a connected balance (`rules_for_the_browser`), so they
keep to the syntax that Python and JavaScript share.
"""

import re
from typing import Any

from .numerals import UnreadableError

_UNSTABLE = "The balance had not settled. Wait for a stable reading and send it again."
_OVERLOAD = "The balance reported an overload."
_UNDERLOAD = "The balance reported an underload. Check that the pan is in place."
_ERROR = "The balance reported an error, not a reading."
_TARE = "The balance sent its tare, not the load on the pan."
_NO_UNIT = "The balance sent no unit, which on many balances means that it had not settled."
_NOT_A_MASS = "The balance sent something that is not a mass. Set it to weigh in g, mg or kg."

# As balances write them, in lower case.
_MASS_UNITS = {unit: unit for unit in ("g", "kg", "mg", "µg", "lb", "oz", "ct", "ozt", "dwt")} | {
    "ug": "µg",
    "μg": "µg",
    "gn": "grain",
}

_NUMBER = r"[0-9]+(?:[.,][0-9]*)?"
_LOAD = r"(?:N1?|G[#]?|B|Net|Gross):?"  # net, gross, or brutto
_GAP = r" *[,;\t] *"  # between the fields of A&D's standard, CSV and TAB formats
_STAMPS = rf"(?:.*{_GAP})?"  # an ID, a date and a time may come first
_UNIT = "|".join(_MASS_UNITS)
_MASS = rf"(?:{_LOAD} *)?[-+]? *{_NUMBER} *(?:{_UNIT})"
_KIND_OF_LOAD = r"[ \t]+(?:N|NET|G|GROSS|B)"  # Ohaus puts it after the unit

_REFUSED = [
    (re.compile(pattern, re.IGNORECASE), reason)
    for pattern, reason in [
        (rf"S +[DN]\b.*|SD\b.*|{_STAMPS}US\b.*|.*[0-9].*\?.*", _UNSTABLE),
        # SBI, and A&D's KF format, leave out the unit until the reading is stable.
        (rf"{_LOAD} *[-+]? *{_NUMBER}|[-+](?=  |.{{9,}}) +{_NUMBER}", _UNSTABLE),
        # Kern's EW ends a line with its state.
        (rf"{_MASS}(?:{_KIND_OF_LOAD})? +U", _UNSTABLE),
        (rf"{_MASS}(?:{_KIND_OF_LOAD})? +E", _ERROR),
        (rf"[-+]? *{_NUMBER} *oz t", "“oz t” could be troy ounces or a tare. Troy ounces are ozt."),
        (rf"{_MASS} +(?:P?T|Tare)(?: +S)?", _TARE),
        (rf"[-+]? *{_NUMBER} +(?:N|NET|GROSS)", _NO_UNIT),
        (rf"SI? *\+|{_STAMPS}OL\b[^-+]*\+.*|(Stat +)?H(igh|H)?|E|\+9{{8,}}", _OVERLOAD),
        (rf"SI? *-|{_STAMPS}OL\b[^-+]*-.*|(Stat +)?L(ow|L)?|-E|-9{{8,}}", _UNDERLOAD),
        (r"S *I", "The balance was busy and sent no reading. Send it again."),
        (r"S +M\b.*", "The load is below the balance's minimum weight."),
        (rf"(T[12AI]?|PT|Tare)\b.*[0-9].*|{_STAMPS}ST{_GAP}(TR?|PT)\b.*", _TARE),
        (rf"{_STAMPS}QT\b.*|Qnt\b.*", "The balance is counting pieces. Set it to weigh."),
        (r"E[STL]|S +L|EC\b.*|OL\b.*|Stat\b.*|(\w+\.|S +S +)?Err(or)?(?![a-z]).*", _ERROR),
    ]
]
# Each has three groups: the sign, the number and the unit.
_STABLE = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in [
        rf"(?:S +S +|S +|WT *|{_LOAD} *|(?=[-+]  |[-+] [0-9,]{{8}})"
        rf"|{_STAMPS}ST(?: *[,;\t] *(?:GS|NT|N|G|OK|HI|LO|--))*[ ,;\t]+)"
        rf"([-+]?) *({_NUMBER})[ ,;\t]*([a-zµμ/%]*)",
        rf"(?:{_LOAD} *)?([-+]?) *({_NUMBER}) *({_UNIT})(?:{_KIND_OF_LOAD}(?: +S)?| +S)",
    ]
]
# From a person this may hold grouped digits, so it is a balance's line only on a balance's port.
_UNMARKED = re.compile(rf"([-+]?) *({_NUMBER}) *([a-zµμ/%]*)", re.IGNORECASE)
# A balance approved for trade brackets its last digit.
_BRACKETED_DIGIT = re.compile(r"(?<=[0-9.,])\[([0-9]{1,2})\]")
_FRAMING = "\x02\x03\x06"


def strip_balance_line(text: str) -> str:
    """The sign, number and unit of a balance's line. Other text comes back as it is.

    A balance never groups digits, so its comma is a decimal comma.

    >>> strip_balance_line("S S   2648.747 g"), strip_balance_line("ST;+654,729;  g")
    ('2648.747 g', '+654.729 g')
    >>> strip_balance_line("654.729     g   N")
    '654.729 g'
    """
    line = _unless_refused(text)
    stable = _first_match(_STABLE, line)
    if stable is None:
        return line
    sign, number, unit = stable.groups()
    if not unit:
        raise UnreadableError(f"The balance's line “{_as_sent(text)}” has lost its unit.")
    return f"{sign}{number.replace(',', '.')} {unit}"


def read_from_port(text: str) -> str:
    """The mass in a line that is known to come from a balance. Any other line is refused.

    >>> read_from_port("ST,+00456.89  g"), read_from_port("-  0,003 G S")
    ('456.89 g', '-0.003 g')
    """
    found = _first_match([*_STABLE, _UNMARKED], _unless_refused(text))
    if found is None or found[3].lower() not in _MASS_UNITS:
        reason = _NO_UNIT if found and not found[3] else _NOT_A_MASS
        raise UnreadableError(f"{reason} It sent “{_as_sent(text)}”.")
    sign, number, unit = found.groups()
    digits = re.sub(r"^0+(?=[0-9])", "", number.replace(",", ".").removesuffix("."))
    return f"{sign.strip('+')}{digits} {_MASS_UNITS[unit.lower()]}"


def rules_for_the_browser() -> dict[str, Any]:
    """What `read_from_port` goes by, so that a page can read a balance with no network."""
    return {
        "bracketed": _BRACKETED_DIGIT.pattern,
        "refused": [[pattern.pattern, reason] for pattern, reason in _REFUSED],
        "stable": [pattern.pattern for pattern in (*_STABLE, _UNMARKED)],
        "units": _MASS_UNITS,
        "unstable": _UNSTABLE,
        "noUnit": _NO_UNIT,
        "notAMass": _NOT_A_MASS,
    }


def _unframed(text: str) -> str:
    return text.strip().strip(_FRAMING).strip().replace("\u00a0", " ")


def _as_sent(text: str) -> str:
    return " ".join(_unframed(text).split())


def _unless_refused(text: str) -> str:
    line = _BRACKETED_DIGIT.sub(r"\1", _unframed(text))
    for pattern, reason in _REFUSED:
        if pattern.fullmatch(line):
            raise UnreadableError(f"{reason} It sent “{_as_sent(text)}”.")
    return line


def _first_match(patterns: list[re.Pattern[str]], line: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(line) for pattern in patterns)), None)
