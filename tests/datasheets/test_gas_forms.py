import pytest

from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.standards.models import Standard
from tests.pages import type_into

BELL_CERTIFICATE = {
    "correction": "0.5 %",
    "expanded_uncertainty": "0.1 %",
    "k": "2",
    "capacity": "2 ft³",
    "interval": "1 ft³",
    "departure_1": "0.3 %",
    "departure_2": "-0.3 %",
}


@pytest.mark.parametrize(
    ("procedure", "kind", "nominal"),
    [
        ("stillman", "stillman", "25 L"),
        ("bell-prover", "bell-prover", "5 ft³"),
        ("bell-strapping", "bell-prover", "2 m³"),
        ("wet-meter-bottle", "wet-meter", "3 L"),
        ("wet-meter-aspirator", "wet-meter", "0.1 ft³"),
        ("meter-against-prover", "wet-meter", "1 ft³"),
        ("meter-against-prover", "rotary-meter", "160 m³/h"),
        ("rate-meter", "rate-meter", "50 L/min"),
        ("orifice-meter", "orifice-meter", "6 mm"),
        ("gas-volume", "diaphragm-meter", "250 ft³/h"),
    ],
)
def test_a_new_sheet_has_a_guide_and_asks_only_for_blanks(lab, procedure, kind, nominal):
    item = lab.add_item(kind, "1", nominal=nominal)
    sheet = start_sheet(procedure, item, None, lab.technician)
    evaluation = evaluate(sheet, lab.today)
    assert evaluation.blanks and not evaluation.errors
    assert "differs-from-item" not in {found["code"] for found in evaluation.findings}
    assert sheet.form.guide_for(kind, "")


def test_a_meter_typed_in_si_units_against_a_bell_certified_in_cubic_feet(lab, client_of):
    lab.add_standard("bell-prover", "BP-2", BELL_CERTIFICATE, nominal="2 ft³")
    item = lab.add_item("diaphragm-meter", "G4", nominal="6 m³/h")
    sheet = start_sheet("meter-against-prover", item, None, lab.technician)
    typed = {
        "_pick.standard": str(Standard.objects.get(code="BP-2").pk),
        "_unit.volume": "L",
        "runs.0.rate": "1.2",
        "runs.0.meter": "20",
        "runs.0.prover": "20.1",
    }
    type_into(client_of(lab.technician), sheet, typed)
    row = evaluate(sheet, lab.today).outcome["results"]["rates"][0]
    assert row["correction"]["value"] == pytest.approx(100 * (20.1 * 1.008 / 20 - 1))
    assert row["share"]["value"] == pytest.approx(20)


def test_a_smaller_bell_is_picked_as_the_standard_for_a_larger_one(lab, client_of):
    lab.add_standard("bell-prover", "BP-2", BELL_CERTIFICATE, nominal="2 ft³")
    item = lab.add_item("bell-prover", "B-20", nominal="20 ft³")
    sheet = start_sheet("bell-prover", item, None, lab.technician)
    typed = {
        "_pick.standard": str(Standard.objects.get(code="BP-2").pk),
        "standard_volume": "1",
        "runs.0.begin": "0",
        "runs.0.stop": "1.002",
    }
    type_into(client_of(lab.technician), sheet, typed)
    volume = evaluate(sheet, lab.today).outcome["results"]["volume"]
    assert volume["value"] == pytest.approx(1.008 / 1.002)
    assert volume["standard_uncertainty"] == pytest.approx(0.0005 / 1.002)


def test_picking_a_scale_for_the_aspirator_brings_its_fit(lab, client_of):
    fit = {"a": "0.001 kg", "b": "1.001", "c": "0 /kg"}
    lab.add_standard("balance", "WS-1", fit | {"expanded_uncertainty": "1 g", "k": "2"})
    item = lab.add_item("wet-meter", "W-1", nominal="0.1 ft³")
    example = lab.example("gas/d1071-aspirator")
    sheet = lab.draft(example, item, picks={"balance": "WS-1"})
    factor = evaluate(sheet, lab.today).outcome["results"]["factor"]["value"]
    assert factor == pytest.approx(1.0045759645 * 1.001 / (1 - 1.2 / 8400))
