import pytest

from apps.datasheets.evaluation import evaluate

FLASK = "glassware/sop14-as-printed"


def severities(lab, sheet, code):
    return [one["severity"] for one in evaluate(sheet, lab.today).findings if one["code"] == code]


@pytest.mark.parametrize(
    ("days_ago", "code", "expected"),
    [
        (11, "test-before-receipt", ["warning"]),
        (10, "test-before-receipt", []),
        (0, "test-date", []),
        (-1, "test-date", ["error"]),
    ],
)
def test_a_test_is_dated_between_receipt_and_today(lab, days_ago, code, expected):
    flask = lab.add_item("flask", "1", lab.example(FLASK))
    job = lab.add_job(flask, days_ago=10)
    sheet = lab.draft(lab.example(FLASK), flask, job, days_ago=days_ago)
    assert severities(lab, sheet, code) == expected


def test_an_item_that_became_another_kind_stops_its_sheet(lab, flask_sheet):
    assert severities(lab, flask_sheet, "not-for-this-item") == []
    flask_sheet.item.kind = "dispenser"
    assert severities(lab, flask_sheet, "not-for-this-item") == ["error"]


@pytest.mark.parametrize(
    ("density", "basis", "expected"),
    [
        ("7.2 g/cm³", "", ["warning"]),  # 2 kg of cast iron: the two masses are 33 mg apart
        ("7.2 g/cm³", "conventional", []),
        ("7.95 g/cm³", "", []),  # of stainless steel: 1.9 mg
    ],
)
def test_a_certificate_is_asked_which_mass_it_gives_where_that_matters(
    lab, density, basis, expected
):
    values = {"correction": "0 mg", "expanded_uncertainty": "2 mg", "k": "2"}
    lab.add_standard(
        "weight", "W", values | {"density": density, "mass_basis": basis}, nominal="2 kg"
    )
    flask = lab.add_item("flask", "1", lab.example(FLASK))
    sheet = lab.draft(lab.example(FLASK), flask, picks={"weights.0.weight": "W"})
    assert severities(lab, sheet, "weight-mass-unknown") == expected
