"""The usual materials of vessels, and their cubical coefficients of expansion."""

import re
from typing import NamedTuple


class Material(NamedTuple):
    label: str
    expansion: str  # what an item of it starts with
    span: tuple[float, float]  # per °C: the coefficients of its usual grades
    spellings: str  # a regular expression, for text in lower case without punctuation


# The coefficients of soda-lime glass and the steels are those of NIST SOP 14, NIST SP 250-72 and
# NBSIR 77-1214. The spans are VolCal's own.
MATERIALS = {
    "borosilicate-glass": Material(
        "Borosilicate glass",
        "0.0000099 /°C",
        (9e-6, 16e-6),
        r"(boro ?silicate|boro|pyrex|duran|kimax|simax)( glass)?( 3 3)?( glass)?",
    ),
    "soda-lime-glass": Material(
        "Soda-lime glass", "0.000025 /°C", (23e-6, 30e-6), r"(soda ?lime|soda|ar|flint)( glass)?"
    ),
    "stainless-steel": Material(
        "Stainless steel",
        "0.0000477 /°C",
        (44e-6, 54e-6),
        r"((aisi |type )?3(04|16)l? )?(stainless( steel)?|ss|s s|inox)"
        r"( ?(aisi |type )?3(04|16)l?)?",
    ),
    "low-carbon-steel": Material(
        "Low-carbon steel", "0.0000186 /°F", (31e-6, 37e-6), r"(low carbon|mild|carbon) steel"
    ),
}


def find_material(text: str) -> Material | None:
    """The material that a person means, or None where the words do not settle its coefficient.

    >>> find_material("Stainless steel, 304").label, find_material("soda-lime-glass").label
    ('Stainless steel', 'Soda-lime glass')
    >>> find_material("Glass"), find_material("steel")
    (None, None)
    """
    words = " ".join(re.findall(r"[a-z0-9]+", text.casefold()))
    return next((one for one in MATERIALS.values() if re.fullmatch(one.spellings, words)), None)
