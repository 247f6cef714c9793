import datetime

import pytest
from django.urls import reverse

from apps.assurance.histories.drift import drift_of
from apps.datasheets.evaluation import evaluate
from apps.records.access import Refused
from apps.standards.models import Standard


def test_out_of_service_needs_a_reason_and_stops_sheets(lab, flask_sheet, client_of):
    client, weight = client_of(lab.technician), Standard.objects.get(code="S")
    url = reverse("standard-out-of-service", args=[weight.pk])
    assert "required" in client.post(url, {"out_of_service": " "}).text
    assert "Return to service" in client.post(url, {"out_of_service": "Dropped"}, follow=True).text
    with pytest.raises(Refused, match="out of service: Dropped"):
        lab.submit(flask_sheet)
    client.post(reverse("standard-in-service", args=[weight.pk]))
    assert lab.submit(flask_sheet).state == "submitted"


def test_drift_is_by_date_in_one_unit_and_without_void_certificates(lab, client_of):
    weight = Standard.objects.create(kind="weight", code="D-1", nominal="1 kg")
    for year, correction, voided in (
        (2012, "3.0 mg", ""),
        (2004, "0.0010 g", ""),
        (2010, "90 mg", "A slip"),
        (2008, "2000 µg", ""),
    ):
        date = datetime.date(year, 1, 1)
        values = {"correction": correction, "expanded_uncertainty": "0.0005 g", "k": "2"}
        weight.certificates.create(number="1", date=date, due=date, values=values, voided=voided)
        if year == 2012:
            assert drift_of(weight) is None
    points = drift_of(weight).plot["series"][0]
    assert points["x"] == ["2004-01-01", "2008-01-01", "2012-01-01"]
    assert [*points["y"], *points["error"]] == pytest.approx([1, 2, 3, 0.5, 0.5, 0.5])
    assert (
        "+0.25 mg</strong> a year" in client_of(lab.technician).get(weight.get_absolute_url()).text
    )


@pytest.mark.parametrize(
    ("slot", "kind", "enough", "too_coarse", "clause"),
    [
        ("water_thermometer", "thermometer", "0.18 °F", "0.11 °C", "2.3.3"),
        ("air_thermometer", "thermometer", "0.5 °C", "0.91 °F", "2.3.4"),
        ("barometer", "barometer", "1 mmHg", "1.36 hPa", "2.3.5"),
        ("hygrometer", "hygrometer", "10 %", "10.1 %", "2.3.6"),
        ("weights.0.weight", "weight", "32 mg", "33 mg", "2.3.2"),
        ("balance", "balance", "0.19 g", "0.21 g", "2.3.1"),
    ],
)
def test_equipment_that_sop_14_would_not_accept(lab, slot, kind, enough, too_coarse, clause):
    document = lab.example("glassware/sop14-as-printed")
    document["instrument"]["tolerance"] = "0.6 mL"
    flask, found = lab.add_item("flask", "1", document), []
    for code, expanded in (("fine", enough), ("coarse", too_coarse)):
        values = {"correction": f"0 {expanded.split()[1]}", "expanded_uncertainty": expanded}
        values |= {"k": "2", "density": "8 g/cm³"}
        lab.add_standard(kind, code, values, nominal="2 kg" if kind == "weight" else "")
        sheet = lab.draft(document, flask, picks=lab.bench_picks() | {slot: code})
        found += [
            f for f in evaluate(sheet, lab.today).findings if f["code"] == "equipment-accuracy"
        ]
    (finding,) = found
    assert (finding["severity"], finding["field"]) == ("warning", f"_pick.{slot}")
    assert finding["message"].startswith("coarse")
    assert f"SOP 14, {clause}" in finding["message"]
