"""A name that would print as boxes stops approval."""

import json
import unicodedata

from apps.records.pdf import unprintable

from .content import Content
from .rendering import report_html

_EAST_ASIAN = {"CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO", "IDEOGRAPHIC", "FULLWIDTH"}
_SHOWN = 8


def can_be_printed(content: Content) -> str | None:
    if not unprintable(json.dumps(content, ensure_ascii=False)):
        return None
    missing = unprintable(report_html(content))  # the content holds more than is printed
    if not missing:
        return None
    shown = " ".join(c if c.isprintable() else f"U+{ord(c):04X}" for c in missing[:_SHOWN])
    cause = f"This server has no font for {shown}{' …' * (len(missing) > _SHOWN)}, so the report"
    fonts = " and ".join(dict.fromkeys(filter(None, map(_font_for, missing))))
    advice = f"Install {fonts}, and restart VolCal." if fonts else "Take that out of the text."
    return f"{cause} would print boxes. {advice}"


def _font_for(character: str) -> str:
    """A letter's name in Unicode begins with its script, and Noto names its fonts by script.

    >>> _font_for("ก")
    'Noto Sans Thai (on Debian, fonts-noto-core)'
    """
    script = unicodedata.name(character, "").replace("-", " ").partition(" ")[0]
    if script in _EAST_ASIAN or "\u3000" <= character <= "\u33ff":
        return "Noto Sans CJK (on Debian, fonts-noto-cjk)"
    if unicodedata.category(character)[0] not in "LM":
        return ""
    return f"Noto Sans {script.capitalize()} (on Debian, fonts-noto-core)"
