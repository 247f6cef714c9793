"""Lines that a balance types into a field: Mettler MT-SICS, Sartorius SBI and A&D."""

import re

from .numerals import UnreadableError

_UNSTABLE = "The balance had not settled. Wait for a stable reading and send it again."
_OVERLOAD = "The balance reported an overload."
_UNDERLOAD = "The balance reported an underload. Check that the pan is in place."
_ERROR = "The balance reported an error, not a reading."
_TARE = "The balance sent its tare, not the load on the pan."

_NUMBER = r"[0-9]+(?:[.,][0-9]*)?"
_LOAD = r"(?:N1?|G[#]?|B|Net|Gross):?"  # net, gross, or brutto
_GAP = r" *[,;\t] *"  # between the fields of A&D's standard, CSV and TAB formats
_STAMPS = rf"(?:.*{_GAP})?"  # an ID, a date and a time may come first

_REFUSED = [
    (re.compile(pattern, re.IGNORECASE), reason)
    for pattern, reason in [
        (rf"S +[DN]\b.*|SD\b.*|{_STAMPS}US\b.*|.*[0-9].*\?.*", _UNSTABLE),
        # SBI, and A&D's KF format, leave out the unit until the reading is stable.
        (rf"{_LOAD} *[-+]? *{_NUMBER}|[-+](?=  |.{{9,}}) +{_NUMBER}", _UNSTABLE),
        (rf"SI? *\+|{_STAMPS}OL\b[^-+]*\+.*|(Stat +)?H(igh|H)?|E|\+9{{8,}}", _OVERLOAD),
        (rf"SI? *-|{_STAMPS}OL\b[^-+]*-.*|(Stat +)?L(ow|L)?|-E|-9{{8,}}", _UNDERLOAD),
        (r"S *I", "The balance was busy and sent no reading. Send it again."),
        (r"S +M\b.*", "The load is below the balance's minimum weight."),
        (rf"(T[12AI]?|PT|Tare)\b.*[0-9].*|{_STAMPS}ST{_GAP}(TR?|PT)\b.*", _TARE),
        (rf"{_STAMPS}QT\b.*|Qnt\b.*", "The balance is counting pieces. Set it to weigh."),
        (r"E[STL]|S +L|EC\b.*|OL\b.*|Stat\b.*|(\w+\.|S +S +)?Err(or)?(?![a-z]).*", _ERROR),
    ]
]
_STABLE = re.compile(
    rf"""(?: S[ ]+S[ ]+ | S[ ]+ | WT[ ]* | {_LOAD}[ ]* | (?=[-+][ ][ ]|[-+][ ][0-9,]{{8}})
           | {_STAMPS.replace(" ", "[ ]")} ST (?:[ ]*[,;\t][ ]*(?:GS|NT|N|G|OK|HI|LO|--))* [ ,;\t]+)
        (?P<sign>[-+]?) [ ]* (?P<number>{_NUMBER}) [ ,;\t]* (?P<unit>[a-zµμ/%]*)""",
    re.VERBOSE | re.IGNORECASE,
)
# A balance approved for trade brackets its last digit.
_BRACKETED_DIGIT = re.compile(r"(?<=[0-9.,])\[([0-9]{1,2})\]")
_FRAMING = "\x02\x03\x06"


def strip_balance_line(text: str) -> str:
    """The sign, number and unit of a balance's line. Other text comes back as it is.

    A balance never groups digits, so its comma is a decimal comma.

    >>> strip_balance_line("S S   2648.747 g"), strip_balance_line("ST;+654,729;  g")
    ('2648.747 g', '+654.729 g')
    """
    sent = text.strip().strip(_FRAMING).strip().replace("\u00a0", " ")
    line = _BRACKETED_DIGIT.sub(r"\1", sent)
    for pattern, reason in _REFUSED:
        if pattern.fullmatch(line):
            raise UnreadableError(f"{reason} It sent “{' '.join(sent.split())}”.")
    stable = _STABLE.fullmatch(line)
    if stable is None:
        return line
    if not stable["unit"]:
        raise UnreadableError(f"The balance's line “{' '.join(sent.split())}” has lost its unit.")
    return f"{stable['sign']}{stable['number'].replace(',', '.')} {stable['unit']}"
