"""A standard and the item as which it is calibrated here have to be one and the same thing."""

import math

from apps.calculations.values.quantities import parse_quantity
from apps.instruments.models import Item

from .kind import StandardKind
from .models import Standard


def nominals_agree(kind: StandardKind, nominal: str, item: Item) -> str | None:
    """A correction found for one nominal value is wrong for any other."""
    if not (kind.nominal and nominal):
        return None
    one, other = parse_quantity(nominal), parse_quantity(item.nominal)
    if one.dimension is other.dimension and math.isclose(one, other, rel_tol=1e-6):
        return None
    return f"The standard's nominal value is {nominal}, and the item's is {item.nominal}."


def stays_its_standard(item: Item) -> str | None:
    standard = Standard.objects.filter(item=item.pk).first()
    if standard is None:
        return None
    cause = "It cannot be a customer's." if item.customer else None
    cause = cause or nominals_agree(standard.definition, standard.nominal, item)
    return cause and f"{item} is the standard {standard.code}. {cause} Unlink them first."
