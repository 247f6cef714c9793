import pytest

from apps.datasheets.evaluation import evaluate
from apps.records.access import Refused
from apps.standards.models import Standard
from tests.pages import type_into


@pytest.fixture
def client(lab, client_of):
    return client_of(lab.technician)


def pick(code):
    return str(Standard.objects.get(code=code).pk)


def test_a_pick_fills_values_that_cannot_be_typed_over(lab, flask_sheet, client):
    typed = {"_pick.weights.0.weight": pick("B"), "weights.0.correction": "9 mg"}
    type_into(client, flask_sheet, typed)
    type_into(client, flask_sheet, {"weights.0.density": "8"})
    document = evaluate(flask_sheet, lab.today).document
    assert document["weights"] == [
        {
            "id": "B",
            "nominal": "500 g",
            "correction": "0.114 mg",
            "mass_basis": "true",
            "expanded_uncertainty": "0.5 mg",
            "k": 2,
            "density": "7.95 g/cm³",
        }
    ]
    assert document["uncertainty"]["balance"] == "1 mg"


def test_taking_a_pick_back_clears_what_it_filled(flask_sheet, client):
    type_into(client, flask_sheet, {"_pick.balance": ""})
    assert "uncertainty.balance" not in flask_sheet.entries
    assert not flask_sheet.standard_uses.filter(slot="balance").exists()


def test_removing_a_row_moves_the_picks_below_it(flask_sheet, client):
    type_into(client, flask_sheet, {"_pick.weights.1.weight": pick("A"), "weights.2.id": "by hand"})
    type_into(client, flask_sheet, {}, action="remove:weights.0")
    assert [flask_sheet.entries[f"weights.{row}.id"] for row in (0, 1)] == ["A", "by hand"]
    uses = flask_sheet.standard_uses.filter(slot__startswith="weights")
    assert [(use.slot, use.standard.code) for use in uses] == [("weights.0.weight", "A")]


def test_the_day_of_the_test_decides_whether_a_standard_was_in_date(lab, flask_sheet, client):
    flask_sheet.job.received = lab.days_ago(60)
    flask_sheet.job.save()
    type_into(
        client, flask_sheet, {"_pick.air_thermometer": pick("T-3"), "_date": str(lab.days_ago(19))}
    )
    with pytest.raises(Refused, match=r"T-3 \(Thermometer\) was out of date"):
        lab.submit(flask_sheet)
    type_into(client, flask_sheet, {"_date": str(lab.days_ago(20))})
    assert lab.submit(flask_sheet).state == "submitted"


def test_an_edited_certificate_changes_no_sheet_until_it_is_copied_again(lab, flask_sheet, client):
    certificate = Standard.objects.get(code="S").certificate_on(lab.today)
    certificate.values["correction"] = "5 mg"
    certificate.save()
    type_into(client, flask_sheet, {"remarks": "Anything"})
    assert flask_sheet.entries["weights.0.correction"] == "0.000123 g"
    with pytest.raises(Refused, match="changed after this sheet copied it"):
        lab.submit(flask_sheet)
    type_into(client, flask_sheet, {}, action="recopy")
    assert lab.submit(flask_sheet).document["weights"][0]["correction"] == "5 mg"


def test_a_standard_out_of_service_stops_submission(lab, flask_sheet):
    Standard.objects.filter(code="B-5").update(out_of_service="Dropped")
    with pytest.raises(Refused, match="out of service: Dropped"):
        lab.submit(flask_sheet)
