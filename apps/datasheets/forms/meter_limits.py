"""The block in which a liquid or a gas meter's sheet holds its copy of a tolerance record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..layout import Cell, Fields

_CLASSES = (("maintenance", "Maintenance"), ("acceptance", "Acceptance"))
_RECORD = (
    Cell("name", "Name", kind="text"),
    Cell("source", "Source", kind="text"),
    Cell("edition", "Edition", kind="text"),
    Cell("applied", "Class", kind="choice", choices=_CLASSES),
)
_AGREEMENT = {"repeatability": "Span of runs at one rate", "between_rates": "Span between rates"}
_RATES = [
    Cell("covers.rate_above", "For meters above", hint="A rate of flow, as in 30 gal/min."),
    Cell("covers.rate_up_to", "For meters up to"),
]


def _rare(cells: Sequence[Cell]) -> list[Cell]:
    return [replace(cell, rare=True) for cell in cells]


def _amounts(labels: Mapping[str, str]) -> list[Cell]:
    return [
        Cell(f"{key}.{part}", f"{label}: {words}")
        for key, label in labels.items()
        for part, words in (("base", "fixed part"), ("proportional", "part in proportion"))
    ]


def of_a_liquid_meter(flows: Sequence[str], *, has_compensator: bool = False) -> Fields:
    names = {flow: f"{flow.capitalize()} flow" for flow in flows}
    limits = _AGREEMENT | ({"compensator": "Gross less net error"} if has_compensator else {})
    unusual = [
        *_amounts({f"{flow}.minus": f"{name}, minus side" for flow, name in names.items()}),
        *(Cell(f"{flow}.at_least", f"{name}: at least") for flow, name in names.items()),
        Cell("covers.smallest_draft", "For drafts from"),
        Cell("covers.largest_draft", "For drafts up to"),
    ]
    members = [*_RECORD, *_amounts(names | limits), *_rare([*unusual, *_RATES])]
    note = (
        "Copied from the record that is chosen above the sheet. Write units, as in 1 in³/gal or "
        "0.3 %. Intermediate flow has the normal tolerance, unless it is given its own."
    )
    return Fields("Values of the tolerance", members, key="tolerances", folded=True, note=note)


def of_a_gas_meter() -> Fields:
    labels = {"normal": "Tolerance", "normal.minus": "Reading high, if different"} | _AGREEMENT
    members = [*_RECORD, *(Cell(f"{k}.proportional", words, "%") for k, words in labels.items())]
    note = "Copied from the record that is chosen above the sheet. It wins over the item's own."
    title = "Tolerance from a record"
    return Fields(title, [*members, *_RATES], key="tolerances", folded=True, note=note)
