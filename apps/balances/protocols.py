"""How each maker's balance is asked. The figures were seen second-hand, and tried on no balance."""

import re
from typing import NamedTuple


class Protocol(NamedTuple):
    label: str
    usual_port: tuple[int, int, str, int]  # baud, data bits, parity, stop bits
    stable: str = ""  # asks for a stable reading
    at_once: str = ""  # asks for the weight as it is
    identify: str = ""
    identity: str = ""  # a pattern for the answer to that, whose group is the serial number
    makers: str = ""


_SICS = ((9600, 8, "none", 1), "S\r\n", "SI\r\n", "I4\r\n", r'I4 +A +"([^"]+)"')
_LABELLED_SERIAL = r"(?:S/?NR?|Ser\w*\.? ?(?:No|Number)?)[.:, ]+([\w-]{3,})"

PROTOCOLS = {
    "mt-sics": Protocol("Mettler Toledo MT-SICS", *_SICS, "mettler|toledo"),
    "kcp": Protocol("Kern KCP", *_SICS, "kern"),
    "sbi": Protocol(
        "Sartorius SBI",
        (9600, 8, "odd", 1),
        *("\x1bP\r\n", "\x1bP\r\n", "\x1bx2_\r\n"),
        r"(?:Ser\w*\.? ?(?:No\.?)?[: ]+)?([0-9]{6,})",
        "sartorius",
    ),
    "a-and-d": Protocol(
        "A&D",
        (2400, 7, "even", 1),
        "S\r\n",
        "SI\r\n",
        "?SN\r\n",
        _LABELLED_SERIAL,
        r"a ?& ?d|^and$",
    ),
    "ohaus": Protocol(
        "Ohaus",
        (9600, 8, "none", 1),
        *("SP\r\n", "IP\r\n", "PSN\r\n"),
        r"(?:(?:S/?NR?|Serial Number)[: ]+)?([A-Z]?[0-9]{6,}[A-Z]*)",
        "ohaus",
    ),
    "older-kern": Protocol("Kern, older models", (9600, 8, "none", 1), "s", "w"),
    "print-key": Protocol("Any balance's print key", (9600, 8, "none", 1)),
}


def usual_protocol(maker: str) -> str:
    """
    >>> usual_protocol("Mettler-Toledo"), usual_protocol("A&D"), usual_protocol("Radwag")
    ('mt-sics', 'a-and-d', 'print-key')
    """
    known = (k for k, one in PROTOCOLS.items() if one.makers and re.search(one.makers, maker, re.I))
    return next(known, "print-key")


def protocol_choices() -> list[tuple[str, str]]:
    return [(name, protocol.label) for name, protocol in PROTOCOLS.items()]
