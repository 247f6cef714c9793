"""What is usual for a vessel of a given size. None of it enters a result."""

from ...sheets.sheet import Vessel
from ...uncertainty.conformity import limit_of
from ...values.units import GALLON, Dimension

# The tolerance of a prover, and about what its runs may span.
PROVER_TOLERANCE = 2e-4
# A 5 gal measure keeps 10 cm³ in the example of NBSIR 73-287.
_FILM, _OF_VOLUME = 10e-6, 5 * GALLON


def usual_tolerance(capacity: float) -> float:
    """A curve that runs near those of class A flasks and pipets, and above 1 L that of provers.

    >>> [round(usual_tolerance(ml * 1e-6) * 1e6, 2) for ml in (10, 100, 1000, 20000)]
    [0.02, 0.09, 0.36, 4.0]
    """
    millilitres = max(capacity * 1e6, 1.0)
    return float(max(0.005e-6 * millilitres**0.62, PROVER_TOLERANCE * capacity))


def usual_film(capacity: float) -> float:
    """The water that a drained metal vessel keeps, in proportion to the area of its walls.

    The 100 gal prover in the sample report of NIST SP 250-72 keeps 0.027 gal:

    >>> round(usual_film(100 * GALLON) / GALLON, 3)
    0.019
    """
    return float(_FILM * (capacity / _OF_VOLUME) ** (2 / 3))


def tolerance_of(item: Vessel) -> float | None:
    return item.tolerance and limit_of(item.tolerance, Dimension.VOLUME, item.nominal_volume)
