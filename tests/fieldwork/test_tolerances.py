import pytest
from django.forms import model_to_dict
from django.urls import reverse
from pytest import approx

from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.fieldwork.models import Tolerance
from apps.fieldwork.shipped import add_shipped_tolerances
from apps.fieldwork.tolerances import confirm, copy_to_sheet, fingerprint
from tests.pages import pdf_text, type_into


def shipped(name):
    return Tolerance.objects.get(shipped_as=name)


def findings(lab, sheet):
    sheet.refresh_from_db()
    return [found["code"] for found in evaluate(sheet, lab.today).findings]


def edit(client, tolerance, **changes):
    posted = {k: v for k, v in (model_to_dict(tolerance) | changes).items() if v}
    response = client.post(reverse("tolerance-edit", args=[tolerance.pk]), posted)
    tolerance.refresh_from_db()
    return response


@pytest.mark.parametrize(
    ("name", "applied", "gallons", "cubic_inches"),
    [
        ("dispenser-1977", "maintenance", 5, 7),
        ("dispenser-second-hand", "maintenance", 5, 6),
        ("dispenser-second-hand", "acceptance", 5, 3),
        ("wholesale-1977", "maintenance", 1000, 525),
        ("wholesale-1977", "acceptance", 1000, 262.5),
        ("wholesale-1977", "special", 1000, 1000),
        ("wholesale-second-hand", "special", 1000, 1155),
    ],
)
def test_the_shipped_rules_give_their_known_values(db, name, applied, gallons, cubic_inches):
    parts = {key: parse_quantity(text) for key, text in shipped(name).parts(applied).items()}
    limit = parts.get("base", 0) + parts["proportional"] * parse_quantity(f"{gallons} gal")
    assert limit == pytest.approx(parse_quantity(f"{cubic_inches} in³"))


def test_a_real_laboratory_gets_them_unconfirmed_and_keeps_its_edits(lab, client_of):
    assert {tolerance.state for tolerance in Tolerance.objects.all()} == {"Awaiting confirmation"}
    assert "seen second-hand" in client_of(lab.technician).get(reverse("tolerances")).text
    for tolerance in Tolerance.objects.exclude(source__startswith="NBSIR 77-1214"):
        assert tolerance.source.lower().endswith("seen second-hand")
    count = Tolerance.objects.update(edition="2026")
    add_shipped_tolerances()
    assert list(Tolerance.objects.values_list("edition", flat=True)) == ["2026"] * count


def test_a_sheet_keeps_the_rule_that_it_copied(lab, dispenser, client_of):
    sheet = start_sheet("dispenser-test", dispenser, None, lab.technician)
    assert sheet.entries["tolerances.slow.base"] == "1 in³"
    assert "tolerance-unconfirmed" in findings(lab, sheet)
    default, supervisor = shipped("dispenser-second-hand"), client_of(lab.supervisor)
    url = reverse("tolerance-confirm", args=[default.pk])
    assert "Check it again" in supervisor.post(url, {"seen": "older"}, follow=True).text
    supervisor.post(url, {"seen": fingerprint(default)})
    assert "tolerance-unconfirmed" not in findings(lab, sheet)

    edit(supervisor, shipped("dispenser-second-hand"), notes="Checked twice.")
    assert shipped("dispenser-second-hand").state == "Confirmed"
    edit(supervisor, default, maintenance_base="3 cu in")
    assert (default.maintenance_base, default.state) == ("3 in³", "Awaiting confirmation")
    assert "tolerance-not-on-record" in findings(lab, sheet)
    assert sheet.entries["tolerances.normal.base"] == "1 in³"


def test_choosing_a_rule_replaces_all_of_the_last_one(lab, client_of):
    meter = lab.add_item("rack-meter", "R-1", nominal="2400 L/min")
    sheet = start_sheet("loading-rack-test", meter, None, lab.technician)
    assert sheet.entries["_unit.volume"] == "L"
    client, url = client_of(lab.technician), reverse("sheet-tolerance", args=[sheet.pk])
    for name in ("wholesale-1977", "wholesale-second-hand"):
        client.post(url, {"rule": f"{shipped(name).pk}:acceptance"})
    sheet.refresh_from_db()
    copied = evaluate(sheet, lab.today).document["tolerances"]
    assert (copied["normal"], copied["slow"]) == (
        {"proportional": "0.2 %"},
        {"proportional": "0.5 %"},
    )
    wrong_kind = {"rule": f"{shipped('dispenser-1977').pk}:maintenance"}
    assert "not offered" in client.post(url, wrong_kind, follow=True).text


def test_a_rule_is_read_alike_where_the_decimal_mark_is_a_comma(lab):
    lab.laboratory.decimal_mark = ","
    lab.laboratory.save()
    Tolerance.objects.filter(kind="rack-meter").update(maintenance_proportional="0.125 %")
    meter = lab.add_item("rack-meter", "R-1", nominal="2400 L/min")
    sheet = start_sheet("loading-rack-test", meter, None, lab.technician)
    assert evaluate(sheet, lab.today).document["tolerances"]["normal"] == {
        "proportional": "0.125 %"
    }


def test_a_submitted_sheet_cannot_take_another_rule(lab, dispenser_test, client_of):
    sheet = lab.submit(dispenser_test())
    choice = {"rule": f"{shipped('dispenser-second-hand').pk}:acceptance"}
    url = reverse("sheet-tolerance", args=[sheet.pk])
    assert "cannot be changed" in client_of(lab.technician).post(url, choice, follow=True).text


def test_the_next_dispenser_has_the_site_and_the_measure_but_no_reading(
    lab, dispenser, dispenser_test, client_of
):
    second = lab.add_item("dispenser", "D-2", nominal="12 gal/min")
    job = lab.add_job(dispenser, second)
    dispenser_test(job=job)
    sheet = start_sheet("dispenser-test", second, job, lab.technician)
    assert sheet.entries["site.location"] == "Sample station, island 1"
    assert sheet.entries["tolerances.name"] == "Retail dispensers, 1977"
    assert sheet.standard_uses.get().standard.code == "FM-5"
    assert not [path for path in sheet.entries if "reading" in path or "checklist" in path]
    type_into(client_of(lab.technician), sheet, {"tolerances.normal.base": "20 in³"})
    assert "tolerance-not-on-record" in findings(lab, sheet)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"maintenance_proportional": "0.3"}, "has no unit"),
        ({"maintenance_base": "2 kg"}, "not of volume"),
        ({"maintenance_base": "0 in³", "maintenance_proportional": ""}, "greater than zero"),
        ({"maintenance_base": "", "maintenance_proportional": ""}, "Enter an acceptance or"),
        ({"kind": "flask"}, "A vessel has one tolerance"),
        ({"nominal": "5 gal"}, "holds for any draft"),
        ({"repeatability": "2 kg"}, "not of volume"),
        ({"repeatability": "40 %"}, "more than 10 %"),
        ({"acceptance_minus": "0.5 %"}, "Enter the acceptance tolerance too"),
        ({"compensator": "0.1 %"}, "Only a loading-rack meter"),
        ({"rate_above": "200 L/min"}, "This is below 200 L/min"),
        ({"kind": "rotary-meter"}, "limits are in %"),
        ({"edition": ""}, "required"),
        ({"retired": True, "is_default": True}, "retired tolerance"),
    ],
)
def test_a_rule_that_makes_no_sense_is_not_saved(lab, client_of, changes, message):
    assert message in edit(client_of(lab.supervisor), shipped("dispenser-1977"), **changes).text


def test_there_is_one_default_for_a_kind_of_meter(lab, client_of):
    edit(client_of(lab.supervisor), shipped("dispenser-1977"), is_default=True)
    assert Tolerance.objects.get(kind="dispenser", is_default=True).shipped_as == "dispenser-1977"


def test_a_flask_takes_a_confirmed_tolerance_and_its_report_names_the_source(
    lab, flask_sheet, client_of
):
    client, flask, class_a = client_of(lab.technician), flask_sheet.item, shipped("iso-1042-a-2000")
    page = client.get(flask.get_absolute_url()).text
    assert "Class A flasks, 2000 mL" in page
    assert "Class A flasks, 1000 mL" not in page
    url, choice = reverse("item-tolerance", args=[flask.pk]), {"tolerance": class_a.pk}
    assert "has to confirm" in client.post(url, choice, follow=True).text
    confirm(class_a.pk, lab.supervisor, fingerprint(class_a))
    client.post(url, choice)
    flask.refresh_from_db()
    type_into(client, flask_sheet, {"instrument.tolerance": flask.tolerance})
    assert "± 0.60 mL. Class A flasks, 2000 mL: ISO 1042" in pdf_text(lab.issue(flask_sheet).pdf)


def test_a_fast_dispenser_gets_the_rule_for_its_rate_and_the_retail_one_gives_no_verdict(
    lab, dispenser, dispenser_test
):
    fast = lab.add_item("dispenser", "D-45", nominal="45 gal/min")
    job = lab.add_job(dispenser, fast)
    dispenser_test(job=job)
    sheet = start_sheet("dispenser-test", fast, job, lab.technician)
    assert sheet.entries["tolerances.name"] == "Dispensers above 30 gal/min"
    sheet = lab.retype(sheet, {"_pick.prover": ""})
    typed = {"prover.volume": "100 gal", "prover.division": "5 in³"}
    for run in range(3):
        typed |= {f"runs.{run}.indicated": "100", f"runs.{run}.scale_reading": "-16"}
    sheet = lab.retype(sheet, typed)
    outcome = evaluate(sheet, lab.today).outcome
    assert (outcome["runs"][0]["tolerance"]["value"], outcome["verdict"]) == (approx(69.3), "fail")

    retail = f"{shipped('dispenser-second-hand').pk}:maintenance"
    sheet = copy_to_sheet(sheet.pk, retail, lab.technician)
    assert evaluate(sheet, lab.today).outcome["verdict"] is None
    assert "tolerance-not-for-this" in findings(lab, sheet)


def test_a_records_further_limits_reach_the_sheet(lab, client_of):
    record = shipped("eu-0.3-rack-meter")
    limits = {"repeatability": "0,1 %", "compensator": "2 L", "acceptance_minus": "0.15 %"}
    edit(client_of(lab.supervisor), record, smallest_draft="500 L", **limits)
    meter = lab.add_item("rack-meter", "R-1", nominal="2400 L/min")
    sheet = start_sheet("loading-rack-test", meter, None, lab.technician)
    sheet = copy_to_sheet(sheet.pk, f"{record.pk}:acceptance", lab.technician)
    copied = evaluate(sheet, lab.today).document["tolerances"]
    assert copied["slow"] == {"proportional": "0.3 %", "minus": {"proportional": "0.15 %"}}
    assert [copied[key] for key in ("repeatability", "compensator", "covers")] == [
        {"proportional": "0.1 %"},
        {"base": "2 L"},
        {"smallest_draft": "500 L"},
    ]
    assert "tolerance-not-on-record" not in findings(lab, sheet)


@pytest.mark.parametrize(("true_volume", "verdict"), [("2.020", "pass"), ("1.984", "fail")])
def test_a_gas_meter_may_be_slower_than_it_may_be_fast(lab, client_of, true_volume, verdict):
    meter = lab.add_item("diaphragm-meter", "G-1", nominal="250 ft³/h", tolerance="2 %")
    runs = [{"rate": "250 ft³/h", "meter": "2 ft³", "prover": f"{true_volume} ft³"}] * 2
    sheet = lab.draft({"procedure": "meter-against-prover", "runs": runs}, meter)
    page = client_of(lab.technician).get(sheet.get_absolute_url()).text
    assert "maintenance: minus side 0.5 %" in page
    sheet = copy_to_sheet(sheet.pk, f"{shipped('gas-maryland').pk}:maintenance", lab.technician)
    assert evaluate(sheet, lab.today).outcome["verdict"] == verdict
    assert "tolerance-unconfirmed" in findings(lab, sheet)
