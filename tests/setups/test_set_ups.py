import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet
from apps.datasheets.starting import offers_for
from apps.records.access import Refused
from apps.setups.changes import decide, keep_as_set_up, revise, set_retired
from apps.setups.choosing import revision_of, take_set_up
from apps.setups.models import Revision
from apps.setups.values import departures
from apps.standards.models import Standard
from tests.pages import controls_of, save

PROCEDURE = "balance-one-point"


@pytest.fixture
def revision(lab, flask_sheet):
    typed = {"decision_rule": "guard-band", "method_name": "Our SOP 19"}
    return keep_as_set_up(lab.retype(flask_sheet, typed), lab.technician)


@pytest.fixture
def confirmed(lab, revision):
    return decide(revision.set_up, 1, lab.supervisor, confirm=True)


def new_sheet(lab, nominal="2000 mL"):
    flask = lab.add_item("flask", "N", lab.example("glassware/sop14-as-printed"), nominal=nominal)
    return start_sheet(PROCEDURE, flask, None, lab.technician)


def codes(lab, sheet):
    return {found["code"] for found in evaluate(sheet, lab.today).findings}


def test_a_new_sheet_copies_all_but_the_readings(lab, flask_sheet, confirmed):
    entries = new_sheet(lab).entries
    assert entries["_setup"] == str(confirmed.pk)
    assert (entries["decision_rule"], entries["_rows.runs"]) == ("guard-band", "2")
    assert entries["_pick.balance"] == str(Standard.objects.get(code="B-5").pk)
    assert entries["weights.0.correction"] == "0.000123 g"
    assert "weights.0.correction" not in confirmed.entries
    assert [path for path in entries if path.startswith(("runs.", "air."))] == []


def test_a_bare_number_keeps_its_unit_on_an_item_in_another(lab, confirmed):
    sheet = new_sheet(lab, "2 L")
    assert sheet.entries["_unit.volume"] == "L"
    assert evaluate(sheet, lab.today).document["uncertainty"]["process"]["sd"] == "0.042 mL"


def test_it_is_for_its_own_size_and_the_narrowest_wins(lab, confirmed):
    assert revision_of(new_sheet(lab, "1000 mL")) != confirmed
    wide = revise(confirmed.set_up, lab.technician, lowest="500 mL")
    decide(wide.set_up, 2, lab.supervisor, confirm=True)
    smaller = new_sheet(lab, "1000 mL")
    assert revision_of(smaller) == wide
    narrow = keep_as_set_up(smaller, lab.technician, apart=True)
    assert offers_for([smaller.item])[0][0].set_up == str(wide.pk)  # the other is not confirmed
    decide(narrow.set_up, 1, lab.supervisor, confirm=True)
    assert offers_for([smaller.item])[0][0].set_up == str(narrow.pk)
    set_retired(narrow.set_up, lab.supervisor, True)
    assert offers_for([smaller.item])[0][0].set_up == str(wide.pk)


def test_it_and_each_change_wait_for_a_supervisor(lab, revision, client_of):
    sheet, set_up = new_sheet(lab), revision.set_up
    assert "set-up-unconfirmed" in codes(lab, sheet)
    assert "waits for your confirmation" in client_of(lab.supervisor).get("/").text
    with pytest.raises(Refused, match="Only a supervisor"):
        decide(set_up, 1, lab.technician, confirm=True)
    decide(set_up, 1, lab.supervisor, confirm=True)
    assert "set-up-unconfirmed" not in codes(lab, sheet)

    changed = keep_as_set_up(lab.retype(sheet, {"uncertainty.k": "3"}), lab.technician)
    assert (changed.set_up, changed.number) == (set_up, 2)
    assert new_sheet(lab).entries["uncertainty.k"] == "2"
    assert "<strong>3</strong>" in client_of(lab.supervisor).get(set_up.get_absolute_url()).text
    with pytest.raises(Refused, match="changed after you opened"):
        decide(set_up, 1, lab.supervisor, confirm=True)
    decide(set_up, 2, lab.supervisor, confirm=False)
    assert (set_up.state, new_sheet(lab).entries["uncertainty.k"]) == ("Confirmed", "2")
    with pytest.raises(DatabaseError), transaction.atomic():
        Revision.objects.filter(pk=revision.pk).update(entries={})


def test_the_review_names_each_departure_and_no_other(lab, flask_sheet, confirmed, client_of):
    flask_sheet.refresh_from_db()
    assert departures(flask_sheet, confirmed) == []
    typed = {
        "_pick.balance": str(Standard.objects.get(code="B-02").pk),
        "decision_rule": "",
        "uncertainty.process.sd": "42 µL",  # the same
        "uncertainty.repeatability": "mean",
        "runs.1.excluded": "Spilt",
    }
    sheet = lab.submit(lab.retype(flask_sheet, typed))
    assert {label: pair for label, *pair in departures(sheet, confirmed)} == {
        "Balance": ["B-5 (Balance or scale)", "B-02 (Balance or scale)"],
        "Number of runs": ["2", "1"],
        "Decision rule": ["Guard band equal to U", ""],
        "Repeatability": ["", "Of the mean"],
    }
    page = client_of(lab.supervisor).get(reverse("review", args=[sheet.pk])).text
    assert "Guard band equal to U</td><td><strong>—" in page


def test_the_page_keeps_the_set_up_through_a_save(lab, confirmed, client_of):
    client, sheet = client_of(lab.technician), new_sheet(lab)
    save(client, sheet, controls_of(client, sheet) | {"runs.0.zero": "0"})
    assert (revision_of(sheet), sheet.entries["runs.0.zero"]) == (confirmed, "0")


def test_taking_a_set_up_leaves_the_readings_in_their_units(lab, confirmed):
    sheet = lab.retype(new_sheet(lab), {"_unit.mass": "kg", "runs.0.empty": "0.6547", "_setup": ""})
    taken = take_set_up(lab.retype(sheet, {"decision_rule": ""}), confirmed, lab.technician).entries
    assert (taken["_unit.mass"], taken["runs.0.empty"]) == ("kg", "0.6547")
    assert taken["decision_rule"] == "guard-band"


def test_the_edit_page_reads_values_and_refuses_bad_ones(lab, confirmed, client_of):
    client, url = client_of(lab.technician), reverse("set-up-edit", args=[confirmed.set_up_id])
    assert 'value="0.042 mL"' in client.get(url).text
    form = confirmed.entries | {"name": "Big", "kinds": "flask", "lowest": "1 L", "version": 1}
    assert "does not begin with" in client.post(url, form | {"uncertainty.k": "two"}).text
    assert "at least the smallest" in client.post(url, form | {"highest": "5 mL"}).text
    client.post(url, form | {"uncertainty.water_density": "0,01", "runs.0.empty": "654"})
    latest = Revision.objects.filter(set_up=confirmed.set_up).first()
    assert (latest.number, latest.scope) == (2, "Flask, from 1 L")
    assert latest.entries == confirmed.entries | {"uncertainty.water_density": "0.01 kg/m³"}


def test_a_list_with_one_choice_is_chosen_and_a_double_click_makes_one_draft(lab, client_of):
    flask = lab.add_item("flask", "N", lab.example("glassware/sop14-as-printed"))
    client, url = client_of(lab.technician), reverse("sheet-start", args=[flask.pk])
    first, second = (client.post(url, {"procedure": PROCEDURE}).url for _ in range(2))
    assert first == second
    picks = {k for k in DataSheet.objects.get().entries if k.startswith("_pick.")}
    assert picks == {"_pick.barometer", "_pick.hygrometer"}


def test_equipment_goes_in_whole_or_not_at_all(lab, client_of):
    client, before = client_of(lab.technician), Standard.objects.count()
    form = {"issuer": "A laboratory", "date": "2026-01-05", "due": "2028-01-05"}
    for prefix in ("thermometer0", "thermometer1"):
        values = {"code": "T-9", "number": "7", "correction": "0.01 °C", "k": "2"}
        values["expanded_uncertainty"] = "0.02 °C"
        form |= {f"{prefix}-{name}": text for name, text in values.items()}
    assert "already exists" in client.post(reverse("equipment-add"), form).text
    assert Standard.objects.count() == before
    client.post(
        reverse("equipment-add"),
        form | {"thermometer1-code": "T-10", "thermometer1-due": "2027-01-05"},
    )
    added = Standard.objects.filter(code__in=["T-9", "T-10"]).order_by("id")
    assert [str(one.certificates.get().due) for one in added] == ["2028-01-05", "2027-01-05"]


def test_set_ups_are_listed_by_size(lab, client_of):
    page = client_of(lab.technician).get(reverse("set-ups")).text
    places = [page.index(f"Flask to contain, {size} mL to") for size in (1, 26, 251, 1001)]
    assert places == sorted(places)


def test_a_set_up_is_taken_and_retired_from_its_pages(lab, confirmed, client_of):
    flask = lab.add_item("flask", "N", lab.example("glassware/sop14-as-printed"))
    supervisor, decision = (
        client_of(lab.supervisor),
        reverse("set-up-decide", args=[confirmed.set_up_id]),
    )
    supervisor.post(decision, {"decision": "retire"})
    sheet = start_sheet(PROCEDURE, flask, None, lab.technician)
    assert sheet.entries.get("method_name") != "Our SOP 19"
    supervisor.post(decision, {"decision": "restore"})
    supervisor.post(reverse("set-up-take", args=[sheet.pk]), {"revision": confirmed.pk})
    sheet.refresh_from_db()
    assert sheet.entries["method_name"] == "Our SOP 19"
