"""Weight → scale → prover: each approved result is the certificate that the next sheet copies."""

import pytest
from pytest import approx

from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.evaluation import evaluate
from apps.demo.samples import weighing
from apps.standards.models import Standard
from tests.calculations.procedures.weighing.sheets import example
from tests.pages import pdf_text

TIMES = {"emptying_time": "48 s", "drain_time": "30 s"}


@pytest.fixture(autouse=True)
def equipment(lab):
    weighing.add_weighing_equipment(lab)


def own_item(lab, kind, standard_kind, code, sheet=None, **fields):
    item = lab.add_item(kind, f"SN-{code}", sheet, customer=None, **fields)
    weighing.own_standard(lab, standard_kind, code, item)
    return item


def certified(lab, code, key):
    return parse_quantity(Standard.objects.get(code=code).certificate_on(lab.today).values[key])


def test_our_weight_calibrates_our_scale_which_weighs_a_bottle(lab):
    weight = own_item(lab, "weight", "weight", "45x", nominal="45 kg")
    picks = weighing.weight_picks(lab)
    report = lab.issue(lab.draft(example("weight-calibration"), weight, picks=picks, days_ago=9))
    # The example's u of 0.081 g at ν = 2.3, and two readings to 0.1 g: 0.091 g at ν = 3.6.
    assert "45.00602 kg ± 0.00029 kg" in pdf_text(report.pdf)

    scale = lab.add_item("scale", "WS60-1", nominal="60 kg", customer=None)
    Standard.objects.filter(code="WS-60").update(item=scale)
    sheet, picks = weighing.scale_sheet(lab)
    sheet["points"].insert(5, {"standards": ["45x"], "reading": "45.0071 kg"})
    draft = lab.draft(sheet, scale, picks=picks | {"weights.4.weight": "45x"}, days_ago=5)
    evaluation = evaluate(draft, lab.today)
    fit = evaluation.outcome["results"]
    assert fit["points"][5]["mass"]["value"] == approx(45.006019208, abs=1e-8)
    assert evaluation.document["weights"][4]["dof"] == approx(3.6, abs=0.1)
    lab.issue(draft)

    bottle_sheet = example("cubic-foot-bottle")
    bottle = lab.add_item("bottle", "CF-1", bottle_sheet)
    before, after = (
        evaluate(lab.draft(bottle_sheet, bottle, picks={"balance": "WS-60"}, days_ago=n), lab.today)
        for n in (6, 4)
    )
    assert before.document["scale_fit"]["b"] == 0.99985
    assert after.document["scale_fit"]["largest_reading"] == "55.0023 kg"
    # Masses in lb, through the new curve in kg. 1 ft³ of this water is 62.290 lb.
    a, b, c = (fit[key]["value"] for key in "abc")
    empty, full = (a + b * o + c * o * o for o in (10 * 0.45359237, 72.29 * 0.45359237))
    expected = (full - empty) / (999.0121 - 1.22) / 0.028316846592
    assert after.outcome["results"]["volume"]["value"] == approx(expected, rel=1e-6)


def test_our_prover_receives_the_pour_of_a_later_sheet(lab):
    sheet = example("direct-weighing", TIMES | {"report_viscosity_corrected": True})
    sheet["instrument"]["basis"] = "contain"
    prover = own_item(lab, "prover", "prover", "P-x", sheet)
    report = lab.issue(lab.draft(sheet, prover, picks=weighing.scale_picks(lab), days_ago=9))
    text = pdf_text(report.pdf)
    assert text.index("21.0067 gal") < text.index("20.9961 gal") < text.index("20.9952 gal")
    assert "Emptying time 48 s" in text

    later = example("check-standard-pour")
    measure = lab.add_item("test-measure", "39-B", later)
    draft = lab.draft(later, measure, picks={"check_standard.standard": "P-x"})
    copied = evaluate(draft, lab.today).document["check_standard"]
    assert (copied["id"], copied["basis"]) == ("P-x", "contain")
    assert float(copied["volume"].removesuffix(" gal")) == approx(21.006660186, abs=1e-8)
    assert float(copied["division"].removesuffix(" in³")) == approx(0.4 * 1.023, abs=0.001)


def test_the_corrected_volume_stays_off_the_report_unless_it_is_asked_for(lab):
    sheet = example("direct-weighing", TIMES | {"neck_points": None})
    prover = own_item(lab, "prover", "prover", "P-x", sheet)
    text = pdf_text(lab.issue(lab.draft(sheet, prover, picks=weighing.scale_picks(lab))).pdf)
    assert "20.9961 gal" in text
    assert "20.9952" not in text
    assert certified(lab, "P-x", "volume") == approx(20.996115313 * 3.785411784e-3, rel=1e-9)


def test_our_bottle_gets_its_certificate(lab):
    times = {"cubic_foot_bottle": True, "emptying_time": "3 min", "drain_time": "3 min"}
    sheet = example("cubic-foot-bottle", times)
    bottle = own_item(lab, "bottle", "prover", "CF-x", sheet)
    text = pdf_text(lab.issue(lab.draft(sheet, bottle)).pdf)
    assert "ASTM D1071, 12.1" in text
    assert "Emptying time 3 min" in text
    assert certified(lab, "CF-x", "volume") == approx(0.028316846592, rel=2e-5)
