"""Numbers as people type them: grouped digits, decimal commas and powers of ten."""

import re
import unicodedata
from decimal import Decimal
from typing import Literal

DecimalMark = Literal[".", ","]

MAX_POWER_OF_TEN = 18

_PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("\u00a0\u2002\u2007\u2008\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\u2060\ufeff")
    | dict(zip("０１２３４５６７８９．，＋’⋅∙⁄", "0123456789.,+'··/", strict=True))
    | {c: " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "¼½¾⅛⅜⅝⅞"}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)[ ]*
        (?P<digits>[.,]?[0-9](?:[0-9.,']|[ ](?=[0-9](?!/)))*)
        (?: [ ]?[eE](?P<e>[-+]?[0-9]{1,3})
          | [ ]*[×xX*·][ ]*10(?:[ ]?(?:\^|\*\*|(?=-))[ ]?(?P<open>\()?
                                 (?P<caret>[-+]?[0-9]{1,3})(?(open)\))
                               |(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3})) )?""",
    re.VERBOSE,
)
_BARE_POWER = re.compile(r"^([-+]?)(?=10[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹^])")
# Only the fractions in which measures are made, so that a date such as 3/12 is not one.
_COMMON_FRACTION = re.compile(
    r"(?P<sign>[-+]?) *(?:(?P<whole>[0-9]{1,6})[ -]+)?"
    r"(?P<above>[1-9][0-9]?)/(?P<below>2|4|8|10|16|32|64)(?![0-9.,/])"
)
_WHOLE = re.compile(r"[0-9]*|[1-9][0-9]{0,2}(?P<by>[,. '])[0-9]{3}(?:(?P=by)[0-9]{3})*")
_FRACTION = re.compile(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,4}")
_COMMA_COULD_GROUP = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


class UnreadableError(ValueError):
    """Typed text that has no single meaning. The message says why and what to type."""


class AmbiguousError(UnreadableError):
    """A number such as 654,729, which knowing the decimal mark would settle."""


def split_number(text: str, decimal_mark: DecimalMark | None = None) -> tuple[Decimal, str]:
    """The number at the start of `text`, with its digits kept, and the rest of the text.

    `decimal_mark` settles `654,729`, and nothing else: a lone point is always a decimal point.

    >>> split_number("2 648,70 g")
    (Decimal('2648.70'), 'g')
    """
    plain = text.translate(_PLAIN_CHARACTERS).strip()
    if (part := _COMMON_FRACTION.match(plain)) and int(part["above"]) < int(part["below"]):
        size = int(part["whole"] or 0) + Decimal(part["above"]) / int(part["below"])
        return -size if part["sign"] == "-" else size, plain[part.end() :].strip()
    if plain.startswith(("±", "+/-", "+-")):
        raise UnreadableError(f"Write “{plain}” without the plus-or-minus sign.")
    plain = _BARE_POWER.sub(r"\g<1>1×", plain)
    match = _NUMBER.match(plain)
    if not match:
        raise UnreadableError(f"“{text.strip()}” does not begin with a number.")
    power = match["e"] or match["caret"] or (match["raised"] or "0").translate(_SUPERSCRIPTS)
    number = Decimal(f"{match['sign']}{_ungroup(match['digits'], decimal_mark)}E{power}")
    if abs(number.adjusted()) > MAX_POWER_OF_TEN:
        raise UnreadableError(f"“{text.strip()}” is too large or too small to be a measurement.")
    return number, plain[match.end() :].strip()


def _ungroup(digits: str, decimal_mark: DecimalMark | None) -> str:
    if _COMMA_COULD_GROUP.fullmatch(digits):
        as_decimal, as_whole = digits.replace(",", "."), digits.replace(",", "")
        if decimal_mark is None:
            raise AmbiguousError(
                f"“{digits}” could mean {as_decimal} or {as_whole}. Write the one that you mean."
            )
        return as_decimal if decimal_mark == "," else as_whole
    last_mark = max(digits.rfind("."), digits.rfind(","))
    if last_mark >= 0 and digits.count(digits[last_mark]) == 1:
        whole, fraction = digits[:last_mark], digits[last_mark + 1 :]
    else:
        whole, fraction = digits, ""
    # In “654.729,” the comma is a stray one, and must not turn the point into a group mark.
    ends_in_stray_mark = digits[-1] in ".," and not whole.isdecimal()
    if ends_in_stray_mark or not (_WHOLE.fullmatch(whole) and _FRACTION.fullmatch(fraction)):
        raise UnreadableError(
            f"“{digits}” is not one number. Use one decimal mark, and group digits only in threes."
        )
    return f"{re.sub(r'[^0-9]', '', whole) or 0}.{fraction.replace(' ', '')}"
