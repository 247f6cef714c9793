import hashlib

import pytest

from apps.datasheets.models import DataSheet


@pytest.fixture
def document(lab):
    return lab.example("glassware/sop14-as-printed")


@pytest.fixture
def body(lab, document):
    flask = lab.add_item("flask", "321", document)
    return {
        "item": flask.pk,
        "job": lab.add_job(flask).pk,
        "test_date": str(lab.today),
        "sheet": document,
        "standards": lab.bench_picks() | {"weights.0.weight": "S"},
        "details": {"stage": "as-found"},
    }


def test_calculate_answers_as_the_command_does(api, document):
    volume = api("POST", "calculate", document).json()["results"]["volume"]
    assert volume["value"] == pytest.approx(2000.708727, abs=2e-5)
    document["runs"][1]["empty"] = "667,351 g"
    refused = api("POST", "calculate", document)
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, "runs.1.empty")


def test_from_readings_to_the_reports_files(lab, api, api_of, body, document):
    filled = document["runs"][1].pop("filled")
    draft = api("POST", "sheets", body).json()
    assert (draft["outcome"], draft["errors"][0]["field"]) == (None, "runs.1.filled")
    path, seen = f"sheets/{draft['id']}", {"version": draft["version"]}
    assert api("POST", f"{path}/submit", seen).status_code == 422
    document["runs"][1]["filled"], document["air"][0]["humidity"] = filled, "30 %"
    saved = api("PUT", path, seen | {"sheet": document}).json()
    assert saved["standards"].items() >= body["standards"].items()
    assert api("POST", f"{path}/submit", seen).status_code == 409
    seen = {"version": saved["version"]}
    assert "(environment)" in api("POST", f"{path}/submit", seen).text
    reasons = dict.fromkeys((found["code"] for found in saved["findings"]), "A dry day.")
    assert api("POST", f"{path}/submit", seen | {"reasons": reasons}).json()["state"] == "submitted"
    assert api("PUT", path, seen | {"sheet": document}).status_code == 409

    sheet = DataSheet.objects.get()
    assert (sheet.stage, sheet.was_edited_by(lab.technician)) == ("As found", True)
    lab.issue(sheet)
    customer = api_of(lab.customer_login)
    [listed] = customer("GET", f"reports?item={body['item']}&state=valid").json()["items"]
    path = f"reports/{listed['id']}"
    [part] = customer("GET", path).json()["parts"]
    assert part["results"]["volume"]["value"] == pytest.approx(2000.708727, abs=2e-5)
    assert (
        hashlib.sha256(customer("GET", f"{path}/report.pdf").content).hexdigest()
        == listed["sha256"]
    )
    assert listed["number"] in customer("GET", f"{path}/report.xml").text


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"item": 0}, "item"),
        ({"job": 0}, "job"),
        ({"sheet": {"procedure": "none"}}, "procedure"),
        ({"standards": {"balance": "T-1"}}, "standards.balance"),
        ({"standards": {"scales": "B-5"}}, "standards.scales"),
        ({"details": {"pick.balance": "1"}}, "details.pick.balance"),
    ],
)
def test_a_draft_is_refused_with_the_field_at_fault(api, body, change, field):
    assert [e["field"] for e in api("POST", "sheets", body | change).json()["errors"]] == [field]
    assert not DataSheet.objects.exists()


def test_a_draft_is_discarded_with_a_reason(api, body):
    path = f"sheets/{api('POST', 'sheets', body).json()['id']}/discard"
    assert api("POST", path, {"reason": " "}).status_code == 422
    assert api("POST", path, {"reason": "Wrong flask"}).json()["state"] == "discarded"
    assert api("GET", "sheets?state=draft").json()["count"] == 0
