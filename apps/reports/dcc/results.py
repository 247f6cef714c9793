"""One sheet's part of a report, as a DCC measurement result."""

from collections.abc import Iterator
from typing import Any

from apps.calculations.errors import place_of
from apps.calculations.outcomes.outcome import Value
from apps.calculations.outcomes.tables import single_results

from ..stated import Row, coverage_probability, is_reported, reported_lists, stated_outcome
from .elements import Element, dcc, identification, listed, name, plain, statement, words
from .quantities import quantity, text_quantity

Part = dict[str, Any]

_CONFORMITY = {
    "pass": "pass",
    "conditional pass": "conditionalPass",
    "conditional fail": "conditionalFail",
    "fail": "fail",
}


def measurement_result(part: Part) -> Element:
    outcome = stated_outcome(part)
    procedure = outcome["procedure"]
    method = dcc(
        "usedMethod",
        name(procedure["title"]),
        words("description", *outcome["statements"]),
        plain("reference", procedure["source"]),
    )
    results = list(_results(part)) or [_text_result("Verdict", outcome["verdict"] or "None")]
    return dcc(
        "measurementResult",
        name(", ".join(filter(None, (procedure["title"], part["stage"].lower())))),
        words("description", part["sheet"].get("remarks")),
        dcc("usedMethods", method),
        listed("measuringEquipments", map(_equipment, part["standards"])),
        listed("influenceConditions", _conditions(part)),
        dcc("results", *results),
        listed("measurementMetaData", _statements(part)),
    )


def _results(part: Part) -> Iterator[Element]:
    outcome = stated_outcome(part)
    for result in single_results(outcome, details=False):
        yield dcc("result", name(result["label"]), dcc("data", _quantity(part, result)))
    for path, rows in reported_lists(outcome).items():
        key = path.removeprefix("results.")
        lines = (_row(part, place_of(f"{key}.{index}"), row) for index, row in enumerate(rows))
        if (data := listed("data", lines)) is not None:
            yield dcc("result", name(outcome["captions"].get(key, place_of(key))), data)


def _text_result(label: str, text: str) -> Element:
    return dcc("result", name(label), dcc("data", text_quantity(label, text)))


def _quantity(part: Part, result: Value) -> Element:
    is_measured = "uncertainty_text" in result
    return quantity(result, coverage_probability(part, result) if is_measured else None)


def _row(part: Part, label: str, row: Row) -> Element | None:
    cells = [
        text_quantity(place_of(key), cell) if isinstance(cell, str) else _quantity(part, cell)
        for key, cell in row.items()
        if cell and (isinstance(cell, str) or is_reported(cell))
    ]
    if not cells:
        return None
    verdict = _conformity(row.get("verdict"))
    judged = None if verdict is None else dcc("measurementMetaData", dcc("metaData", verdict))
    return dcc("list", name(label), *cells, judged)


def _conformity(verdict: object) -> Element | None:
    return plain("conformity", _CONFORMITY.get(str(verdict)))


def _equipment(standard: dict[str, str]) -> Element:
    certificate = "{certificate}, by {issuer}, of {date}, due {due}".format_map(standard)
    identifications = [
        identification("calibrationLaboratory", "ID", standard["code"]),
        identification("manufacturer", "Serial number", standard["serial"]),
        identification("other", "Certificate", certificate),
    ]
    return dcc(
        "measuringEquipment",
        name(standard["description"]),
        listed("identifications", identifications),
    )


def _conditions(part: Part) -> Iterator[Element]:
    for condition in part["conditions"]:
        text = dcc("text", dcc("content", condition["text"]))
        yield dcc("influenceCondition", name(condition["label"]), dcc("data", text))


def _statements(part: Part) -> Iterator[Element]:
    verdict = stated_outcome(part)["verdict"]
    if verdict:
        text = f"{verdict.capitalize()}. {part['decision']}"
        yield statement("metaData", "Conformity", text, _conformity(verdict))
    if part["uncertainty"]:
        yield statement("metaData", "Uncertainty", part["uncertainty"])
    if part["unrecorded_standards"]:
        label = "Standards without a certificate on record"
        yield statement("metaData", label, ", ".join(part["unrecorded_standards"]))
