"""Text that is not Unicode does not name its code page. Windows-1252 is taken only beyond doubt.

Detectors such as chardet and charset-normalizer have too little to go on in a list of names.
"""

import re
from contextlib import suppress

from ..question import Question

ENCODINGS = {
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp932": "Shift JIS",
    "gbk": "GBK",
    "cp949": "Korean",
    "cp850": "DOS 850",
    "mac-roman": "Mac Roman",
    "cp1253": "Windows-1253",
    "cp1254": "Windows-1254",
    "cp1257": "Windows-1257",
    "iso8859-2": "ISO 8859-2",
    "cp852": "DOS 852",
    "cp866": "DOS 866",
    "big5": "Big5",
}

# The accented letters of each language, under the code page that it is written in.
_ALPHABETS = {
    "cp1252": ["àâçéèêëîïôùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åæøé", "åäöé", "äöüß"],
    "cp1250": ["áčďéěíňóřšťúůýžäĺľôŕ", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"],
    "cp1254": ["çğıİöşüâî"],
    "cp1257": ["ąčęėįšųūž", "āčēģīķļņšūž"],
}
# Signs where Western text has them. Elsewhere they are letters of DOS, the Mac or another land.
_USUAL_SIGNS = re.compile(
    r"""\b(in|ft|[cdm]?m)[²³](?![A-Za-z]) | [°±] | µ(?=[A-Za-z]{1,2}\b) | (?<=[0-9 Nn])[ºª]
      | (?<=\w)[®™](?!\w) | \b[ODL]’(?=[A-Z]) | \b[ldL]’ | (?<=\w\w)’s\b | (?<=s)’(?!\w)
      | (?<![^\W\d])([^\w\0-\x7f\ufffd]|[¼½¾])(?![^\W\d])
      | (?<=[0-9])\xa0 | \xa0(?=[0-9A-Z]|$)""",
    re.VERBOSE,
)
_QUOTED = re.compile(r"(?<!\w)[“„‘«]([^\n“”‘’»]{1,200})[”“’»](?!\w)")
_ODD = re.compile(
    r"[^\0-\x7fÀ-ÿ]|[À-ÿ]{3}|(?<!\w)[À-ÿ]{2}(?!\w)|[a-z][À-Þ]|(?<![a-z])[à-ÿ][A-Z]|[ÐÞðþ]"
)


def require_western(content: bytes) -> None:
    """Raises `Question` unless the bytes are Windows-1252."""
    cells = list(dict.fromkeys(c for c in re.split(rb"[\n\r,;\t]", content) if not c.isascii()))
    western = [_without_usual_signs(cell.decode("cp1252", "replace")) for cell in cells]
    doubtful = [cell for cell, text in zip(cells, western, strict=True) if _ODD.search(text)]
    if not doubtful:
        letters = {letter for letter in "".join(western) if not letter.isascii()}
        disputed = _disputed("".join(letters).encode("cp1252"))
        doubtful = [cell for cell in cells if disputed.intersection(cell)]
    if doubtful:
        raise _which_encoding(content, doubtful[:3])


def _without_usual_signs(text: str) -> str:
    return _USUAL_SIGNS.sub(" ", _QUOTED.sub(r" \1 ", text))


def _disputed(letters: bytes) -> set[int]:
    """Those that another code page reads otherwise, unless only a Western language has them all."""
    read = {name: letters.decode(name, "replace") for name in _ALPHABETS}
    fitting = [
        name
        for name, alphabets in _ALPHABETS.items()
        if any(set(read[name]) <= set(alphabet + alphabet.upper()) for alphabet in alphabets)
    ]
    rivals = fitting if "cp1252" in fitting else [*fitting, "cp1250"]
    return {
        byte
        for name in rivals
        for byte, ours, theirs in zip(letters, read["cp1252"], read[name], strict=True)
        if ours != theirs
    }


def _which_encoding(content: bytes, cells: list[bytes]) -> Question:
    answers: dict[int, tuple[str, str]] = {}
    for code_page, name in ENCODINGS.items():
        with suppress(UnicodeDecodeError):
            words = ", ".join(cell.decode(code_page, "replace").strip(' "')[:30] for cell in cells)
            if not re.search("[\x80-\x9f]", words):
                answers.setdefault(
                    hash(content.decode(code_page)), (code_page, f"{words} ({name})")
                )
    words = "The file does not name its encoding. Which is right?"
    return Question(words, "encoding", dict(answers.values()))
