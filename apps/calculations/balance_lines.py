"""Lines that a balance types into a field: Mettler MT-SICS, Sartorius SBI and A&D."""

import re

from .numerals import UnreadableError

_UNSTABLE = "The balance had not settled. Wait for a stable reading and send it again."
_OVERLOAD = "The balance reported an overload."
_UNDERLOAD = "The balance reported an underload. Check that the pan is in place."
_ERROR = "The balance reported an error, not a reading."

_REFUSED = [
    (re.compile(pattern, re.IGNORECASE), reason)
    for pattern, reason in [
        (r"S +D\b.*|SD\b.*|US,.*", _UNSTABLE),
        (r"(N|G#?|T) +[-+]? *[0-9.]+", _UNSTABLE),  # SBI leaves out the unit until it is stable
        (r"S +\+|OL, *\+.*|(Stat +)?H(igh|H)?", _OVERLOAD),
        (r"S +-|OL, *-.*|(Stat +)?L(ow|L)?", _UNDERLOAD),
        (r"S +I", "The balance was busy and sent no reading. Send it again."),
        (r"E[STL]|EC,.*|OL,.*|Stat\b.*|Err\b.*|S +S +Error.*", _ERROR),
    ]
]
_STABLE_PREFIX = re.compile(r"(?:S +S +|ST, *(?:(?:GS|NT), *)?|(?:N|G#?) +)(?=[-+0-9.])")


def strip_balance_line(text: str) -> str:
    """The sign, number and unit of a balance's line. Other text comes back as it is.

    >>> strip_balance_line("S S   2648.747 g"), strip_balance_line("ST,+0654.729  g")
    ('2648.747 g', '+0654.729  g')
    """
    line = text.strip()
    if not line[:1].isalpha():
        return line
    for pattern, reason in _REFUSED:
        if pattern.fullmatch(line):
            raise UnreadableError(f"{reason} It sent “{' '.join(line.split())}”.")
    prefix = _STABLE_PREFIX.match(line)
    return line[prefix.end() :] if prefix else line
