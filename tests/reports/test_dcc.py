"""The XML's content. scripts/check-dcc holds its form against PTB's schema."""

import json
from functools import cache

import pytest
from django.conf import settings
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import value
from apps.calculations.outcomes.tables import value_text
from apps.calculations.values.units import UNITS, Dimension, symbols_of
from apps.reports.dcc.certificate import dcc_xml
from apps.reports.dcc.elements import NAMESPACES, name
from apps.reports.dcc.quantities import SI_UNITS, quantity
from apps.reports.dcc.results import measurement_result
from apps.reports.stated import coverage_probability, reported_values

from .conftest import content_of

PRICES = symbols_of(Dimension.PER_VOLUME)


def texts(element, path):
    return element.xpath(f".//{path}/text()", namespaces=NAMESPACES)


@cache
def one_sheet_of_each_kind():
    """With its outcome: one for each procedure and set of results among the examples."""
    kinds = {}
    for path in sorted((settings.BASE_DIR / "examples").glob("*/*.json")):
        sheet = json.loads(path.read_text()).get("sheet")
        try:
            outcome = calculate(sheet)
        except SheetError:
            continue
        kinds.setdefault((sheet["procedure"], *outcome["results"]), (sheet, outcome))
    return list(kinds.values())


def test_the_flask_in_si_units(lab, flask_sheet):
    root = etree.fromstring(dcc_xml(content_of(flask_sheet, lab)))
    assert root.get("schemaVersion") == "3.3.0"
    assert texts(root, "dcc:results//si:value") == ["0.002000709", "0.000000709"]
    assert set(texts(root, "dcc:results//si:unit")) == {r"\metre\tothe{3}"}
    main = "dcc:quantity[contains(@refType, 'volcal_mainResult')]"
    assert texts(root, f"{main}//si:expandedMU/*") == ["0.000000084", "2", "0.9533"]
    reference = "dcc:influenceCondition[@refType='volcal_referenceTemperature']"
    assert texts(root, f"{reference}//si:value") == ["20"]
    assert texts(root, "dcc:customer/dcc:name/*") == [lab.customer.name]
    assert texts(root, "dcc:beginPerformanceDate") == [str(flask_sheet.test_date)]
    assert "321" in texts(root, "dcc:item//dcc:value")
    assert len(texts(root, "dcc:measuringEquipment/dcc:name/*")) == 6


@pytest.mark.parametrize(
    ("result", "number", "unit"),
    [
        (value("V", 5 * 3.785411784e-3, "gal"), 0.01892705892, r"\metre\tothe{3}"),
        (value("t", 20, "°F"), 20, r"\degreecelsius"),
        (value("Δt", 1, "°F", difference=True), 1, r"\kelvin"),
        (value("E", -0.0025, "%"), -0.0025, r"\one"),
        (value("m", 0.45359237, "lb"), 0.45359237, r"\kilogram"),
        (value("Q", 1e-3, "L/min"), 1e-3, r"\metre\tothe{3}\second\tothe{-1}"),
    ],
)
def test_conversions(result, number, unit):
    element = quantity(result)
    assert (float(*texts(element, "si:value")), *texts(element, "si:unit")) == (number, unit)


def test_only_a_price_has_no_si_unit():
    assert set(Dimension) - set(SI_UNITS) == {Dimension.PER_VOLUME}
    assert texts(quantity(value("Price", 1500, "/L")), "dcc:noQuantity/*") == ["1.5 /L"]


def test_the_coverage_of_a_set_k_follows_students_t():
    part = {"sheet": {"uncertainty": {"k": 2}}}
    # JCGM 100, tables G.1 and G.2
    assert coverage_probability(part, {"k": 2, "dof": None}) == pytest.approx(0.9545, abs=1e-4)
    assert coverage_probability(part, {"k": 2.92, "dof": 2.4}) == pytest.approx(0.90, abs=1e-3)


def test_every_procedure_gives_each_printed_value_once():
    assert len(one_sheet_of_each_kind()) > 10
    empty = dict.fromkeys(
        ["stage", "standards", "conditions", "decision", "uncertainty", "unrecorded_standards"], ""
    )
    for sheet, outcome in one_sheet_of_each_kind():
        element = measurement_result(empty | {"sheet": sheet, "outcome": outcome})
        printed = [result for _, result, _ in reported_values(outcome)]
        physical = [r for r in printed if r["unit"] in UNITS and r["unit"] not in PRICES]
        reals = "dcc:results//si:real[not(ancestor::dcc:metaData)]"
        labels = [label.removesuffix(" ‰") for label in texts(element, f"{reals}/si:label")]
        given = sorted(label.split(" ± ")[0] for label in labels)
        assert given == sorted(value_text(one).split(" ± ")[0] for one in physical)
        assert len(texts(element, "si:valueExpandedMU")) >= sum(
            "uncertainty_text" in result for result in printed
        )


@given(st.text(st.characters(codec=None)))
def test_any_text_stays_text(text):
    (content,) = etree.fromstring(etree.tostring(name(f"[{text}]")))
    assert len(content) == 0
    assert len(content.text) == len(text) + 2
    if text.isprintable():
        assert content.text == f"[{text}]"
