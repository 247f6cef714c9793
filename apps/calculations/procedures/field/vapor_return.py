"""What proving with an open prover costs where trucks load with vapor return (16.2).

Vapor that escapes from an open prover makes the meter seem to give less than it does. The meter
is then adjusted to give more, and its owner gives the difference away in every load.
"""

import statistics

from ...outcomes.outcome import places_for, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Sheet
from ...values.rounding import fixed, shown, significant
from .meter_sheet import UnitPrice

SOURCE = "NBSIR 77-1214, 16.2"
_SECTION = "Vapor return"


class Terminal(Part):
    monthly_throughput: f.PositiveVolume | None = None
    unit_price: UnitPrice | None = None
    currency: f.Text | None = None


class MeterErrors(Part):
    """One meter's mean errors, per 1000."""

    name: f.Text | None = None
    with_return: f.Number
    without_return: f.Number


class VaporSheet(Sheet):
    """The errors of some `meters`, or a `difference` per 1000 that is already known."""

    meters: f.Rows[MeterErrors] = []
    difference: f.Number | None = None
    terminal: Terminal = Terminal()


def write_difference(
    difference: float, numbers: str, terminal: Terminal, work: Worksheet, *, detail: bool = False
) -> None:
    """A difference per 1000, and its cost if the terminal's figures are known.

    On a meter's test they are a `detail`: the cost is an estimate, and no result of the test.
    """
    label = "Difference per 1000"
    work.results["vapor_difference"] = value(label, difference, "", places=2, detail=detail)
    result = significant(difference)
    work.step(_SECTION, label, "d = e_with − e_without", numbers, result, SOURCE)
    throughput, price = terminal.monthly_throughput, terminal.unit_price
    if throughput is None:
        if price is not None:
            cause = "The cost of the difference needs this."
            work.refuse("terminal.monthly_throughput", cause, blank=True)
        return
    unit, monthly = throughput.unit, throughput * difference / 1000
    places, label = places_for(throughput / 1000, unit, 4), "Would be given away in a month"
    work.results["monthly_volume"] = value(label, monthly, unit, places=places, detail=detail)
    numbers = f"{throughput.text} × {result} / 1000"
    title = "Volume given away in a month"
    work.step(_SECTION, title, "V = Q d / 1000", numbers, shown(monthly, unit), SOURCE)
    if price is not None:
        yearly, money = 12 * monthly * price, terminal.currency or "the price's currency"
        for key, span, cost in (("monthly", "month", yearly / 12), ("yearly", "year", yearly)):
            label = f"Its value in a {span}, in {money}"
            work.results[f"{key}_cost"] = value(label, cost, "", places=0, detail=detail)
        numbers = f"12 × {shown(monthly, unit)} × {price.text}"
        work.step(_SECTION, "Value in a year", "C = 12 V p", numbers, fixed(yearly, 2), SOURCE)


def calculate(sheet: VaporSheet, work: Worksheet) -> None:
    work.state("A cost is what would be lost if the meter were adjusted to an open prover.")
    if sheet.difference is not None:
        if sheet.meters:
            work.refuse("difference", "Give the meters' errors or their difference, not both.")
        write_difference(sheet.difference, "", sheet.terminal, work)
        return
    if not sheet.meters:
        work.refuse("meters", "Enter a meter's errors, or a known difference.", blank=True)
    differences = [meter.with_return - meter.without_return for meter in sheet.meters]
    numbers = f"({' + '.join(map(significant, differences))}) / {len(differences)}"
    write_difference(statistics.fmean(differences), numbers, sheet.terminal, work)
    work.captions["meters"] = "Error per 1000"
    work.results["meters"] = [
        {
            "meter": meter.name or str(number),
            "with_return": value("With return", meter.with_return, "", places=2),
            "without_return": value("Without", meter.without_return, "", places=2),
            "difference": value("Difference", difference, "", places=2),
        }
        for number, (meter, difference) in enumerate(zip(sheet.meters, differences, strict=True), 1)
    ]


PROCEDURES = [
    Procedure(
        "vapor-return", "Vapor-return comparison", SOURCE, VaporSheet, calculate, calibrates=False
    )
]
