"""One sheet's part of a report, as a DCC measurement result. It goes by keys, not by procedure."""

from collections.abc import Iterator
from typing import Any

from apps import __version__
from apps.calculations.errors import place_of
from apps.calculations.outcomes.outcome import Value, is_value, value
from apps.calculations.values.rounding import significant
from apps.calculations.values.units import UNITS, Dimension

from ..stated import (
    Row,
    coverage_probability,
    is_reported,
    main_result,
    reported_lists,
    stated_outcome,
)
from .conditions import influence_conditions
from .elements import (
    Element,
    dcc,
    identification,
    listed,
    name,
    own_type,
    plain,
    software,
    statement,
    words,
)
from .quantities import quantity, text_quantity, typed_value

Part = dict[str, Any]

MAIN_RESULT = "volcal_mainResult"
_CONFORMITY = {
    "pass": "pass",
    "conditional pass": "conditionalPass",
    "conditional fail": "conditionalFail",
    "fail": "fail",
}
_NOMINAL = ("mark", "set_volume")


def measurement_result(part: Part, *, is_main: bool = False) -> Element:
    outcome = stated_outcome(part)
    procedure = outcome["procedure"]
    method = dcc(
        "usedMethod",
        name(procedure["title"]),
        words("description", *outcome["statements"]),
        plain("reference", procedure["source"]),
        means=own_type(procedure["name"]),
    )
    results = list(_results(part)) or [_text_result("Verdict", outcome["verdict"] or "None")]
    return dcc(
        "measurementResult",
        name(", ".join(filter(None, (procedure["title"], part["stage"].lower())))),
        words("description", part["sheet"].get("remarks")),
        dcc("usedMethods", method),
        software("usedSoftware", f"VolCal {__version__}"),
        listed("measuringEquipments", map(_equipment, part["standards"])),
        listed("influenceConditions", influence_conditions(part)),
        dcc("results", *results),
        listed("measurementMetaData", _statements(part)),
        means=f"{MAIN_RESULT * is_main} {part['stage'] and own_type(part['stage'])}",
    )


def _results(part: Part) -> Iterator[Element]:
    outcome = stated_outcome(part)
    main = main_result(outcome)
    for key, result in outcome["results"].items():
        if is_reported(result):
            element = _quantity(part, key, outcome["results"], MAIN_RESULT * (result is main))
            yield dcc("result", name(result["label"]), dcc("data", element), means=own_type(key))
    for path, rows in reported_lists(outcome).items():
        key = path.removeprefix("results.")
        lines = (_row(part, place_of(f"{key}.{index}"), row) for index, row in enumerate(rows))
        if (data := listed("data", lines)) is not None:
            caption = name(outcome["captions"].get(key, place_of(key)))
            yield dcc("result", caption, data, means=own_type(key))


def _text_result(label: str, text: str) -> Element:
    means = own_type(label)
    return dcc("result", name(label), dcc("data", text_quantity(label, text, means)), means=means)


def _quantity(part: Part, key: str, row: Row, means: str = "") -> Element:
    """`row` holds it among its neighbours, which may give its U or its limits."""
    result = row[key] | _uncertainty_beside(key, row)
    if "per_1000" in key and not result["unit"]:
        result = _per_thousand(result)
    probability = coverage_probability(part, result) if "uncertainty_text" in result else None
    if key == "error" or (key.endswith("_error") and key != "random_error"):
        means += " basic_measurementError"
    elif key in _NOMINAL:
        means += " basic_nominalValue"
    elif probability:
        means += " basic_measuredValue"
    limits = _limits(part, key, row)
    return quantity(result, probability, f"{own_type(key)} {means}", limits)


def _per_thousand(result: Value) -> Value:
    """It is printed as a bare number. mL/L has the size of one in a thousand."""
    return result | {"unit": "mL/L", "reported": f"{result.get('reported', result['text'])} ‰"}


def _uncertainty_beside(key: str, row: Row) -> Value:
    """A report may print U in a column of its own, or only for the volume that was delivered."""
    result = row[key]
    measured = {k: cell for k, cell in row.items() if is_value(cell) and "uncertainty_text" in cell}
    if key in measured or not measured:
        return {}
    if is_value(apart := row.get(f"{key}_uncertainty")) and apart:
        coverage = {k: next(iter(measured.values()))[k] for k in ("k", "dof")}
        return coverage | {"uncertainty_text": apart["text"]}
    source = measured.get("delivered")
    # An indication is exact, so a meter's error is as uncertain as the volume it is held against.
    if key == "error" and source and "verdict" in row and _are_alike(source, result):
        in_si = UNITS[source["unit"]].to_si(source["expanded_uncertainty"], difference=True)
        expanded = significant(UNITS[result["unit"]].from_si(in_si, difference=True), 2)
        return {"uncertainty_text": expanded, "k": source["k"], "dof": source["dof"]}
    return {}


def _are_alike(one: Value, other: Value) -> bool:
    return UNITS[one["unit"]].dimension is UNITS[other["unit"]].dimension


def _limits(part: Part, key: str, row: Row) -> Element | None:
    """The tolerance beside the error that it bounds, where it is one number either way."""
    outcome = stated_outcome(part)
    is_single = row is outcome["results"]
    limit = _vessel_limit(part) if is_single else row.get("tolerance")
    if key != "error" or not (limit and is_value(limit) and _are_alike(limit, row[key])):
        return None
    if not limit["text"].replace(".", "").isdecimal() or is_value(row.get("lower_tolerance")):
        return None
    ends = (("Lower", f"-{limit['text']}"), ("Upper", limit["text"]))
    limits = (
        quantity(
            limit | {"label": f"{end} tolerance limit", "text": text},
            None,
            f"basic_toleranceLimit{end}",
        )
        for end, text in ends
    )
    judged = dcc("metaData", dcc("data", *limits), means="volcal_tolerance")
    return dcc("measurementMetaData", judged)


def _vessel_limit(part: Part) -> Value | None:
    instrument = part["sheet"].get("instrument", {})
    limit, nominal = (
        typed_value("", str(instrument.get(key, ""))) for key in ("tolerance", "nominal_volume")
    )
    if not (limit and nominal and part["outcome"]["verdict"]):
        return None
    if UNITS[limit["unit"]].dimension is not Dimension.RATIO:
        return limit
    share, size = (UNITS[one["unit"]].to_si(one["value"]) for one in (limit, nominal))
    return value("", share * size, nominal["unit"], digits=10)


def _row(part: Part, label: str, row: Row) -> Element | None:
    cells = [
        text_quantity(place_of(key), cell, own_type(key))
        if isinstance(cell, str)
        else _quantity(part, key, row)
        for key, cell in row.items()
        if cell and (isinstance(cell, str) or is_reported(cell))
    ]
    if not cells:
        return None
    verdict = _conformity(row.get("verdict"))
    judged = dcc("metaData", verdict, means="basic_conformity")
    meta = None if verdict is None else dcc("measurementMetaData", judged)
    return dcc("list", name(label), *cells, meta, means="volcal_row")


def _conformity(verdict: object) -> Element | None:
    return plain("conformity", _CONFORMITY.get(str(verdict)))


def _equipment(standard: dict[str, str]) -> Element:
    certificate = "{certificate}, by {issuer}, of {date}, due {due}".format_map(standard)
    identifications = [
        identification("calibrationLaboratory", "ID", standard["code"]),
        identification("manufacturer", "Serial number", standard["serial"], "basic_serialNo"),
        identification("other", "Certificate", certificate),
        identification("calibrationLaboratory", "Neck scale report", standard.get("later_report")),
    ]
    return dcc(
        "measuringEquipment",
        name(standard["description"]),
        listed("identifications", identifications),
        means="basic_normalUsed",
    )


def _statements(part: Part) -> Iterator[Element]:
    verdict = stated_outcome(part)["verdict"]
    if verdict:
        text = f"{verdict.capitalize()}. {part['decision']}"
        judged = _conformity(verdict)
        yield statement("metaData", "Conformity", text, judged, means="basic_conformity")
    if part["uncertainty"]:
        yield statement("metaData", "Uncertainty", part["uncertainty"])
    if part["unrecorded_standards"]:
        label = "Standards without a certificate on record"
        yield statement("metaData", label, ", ".join(part["unrecorded_standards"]))
