"""What a meter prints and computes: its tickets and the amounts of its sales."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import fixed, significant
from ...values.units import UNITS

PRICE_LIMIT = 0.01

Sale = Annotated[f.Number, Field(ge=0)]


class Sold(NamedTuple):
    position: int
    key: str
    amount: float
    volume: Quantity
    price: Quantity


class Ticket(NamedTuple):
    position: int
    key: str
    printed: Quantity
    register: Quantity


def last_digit(reading: Quantity) -> float:
    return UNITS[reading.unit].to_si(10.0 ** int(reading.number.as_tuple().exponent))


def price_check(sales: Sequence[Sold], source: str, work: Worksheet) -> list[dict[str, str]]:
    if not sales:
        return []
    work.condition("Unit price", ", ".join(dict.fromkeys(sale.price.text for sale in sales)))
    wrong = []
    for index, key, amount, volume, price in sales:
        due, numbers = volume * price, f"{volume.text} × {price.text}"
        shows = significant(amount) if round(amount, 2) != amount else fixed(amount, 2)
        title = f"Amount due in run {index + 1}, where the meter shows {shows}"
        work.step("Price", title, "A = R p", numbers, significant(due), source)
        if exceeds(abs(amount - due), PRICE_LIMIT + 1e-12 * due):
            cause = f"The sale shows {shows}, and {numbers} is {fixed(due, 3)}."
            work.finding("price-mismatch", f"runs.{index}.{key}", cause)
            wrong.append(f"Run {index + 1}: {cause}")
    found = " ".join(wrong) or f"Each sale is within {PRICE_LIMIT} of volume × price."
    return [{"check": "Computed price", "result": "fail" if wrong else "pass", "found": found}]


def ticket_check(tickets: Sequence[Ticket], work: Worksheet) -> list[dict[str, str]]:
    """A printer may round or cut off, so a ticket is within less than its last digit."""
    if not tickets:
        return []
    wrong = []
    for index, key, printed, register in tickets:
        if not exceeds(max(last_digit(printed), last_digit(register)), abs(printed - register)):
            cause = f"The ticket shows {printed.text}, and the register {register.text}."
            work.finding("ticket-mismatch", f"runs.{index}.{key}", cause)
            wrong.append(f"Run {index + 1}: {cause}")
    found = " ".join(wrong) or "Each ticket agrees with the register to its last digit."
    return [{"check": "Printed ticket", "result": "fail" if wrong else "pass", "found": found}]
