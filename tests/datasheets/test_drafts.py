import pytest
from django.urls import reverse

from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.datasheets.layout import sheet_forms
from apps.records.models import Change
from tests.pages import controls_of, pdf_text, save, type_into


@pytest.fixture
def client(lab, client_of):
    return client_of(lab.technician)


@pytest.mark.parametrize("form", sheet_forms().values(), ids=lambda form: form.procedure_name)
def test_a_new_sheet_opens_saves_untouched_and_prints(lab, client, client_of, form):
    item = lab.add_item(form.item_kinds[0], "1", nominal="5 gal")
    sheet = start_sheet(form.procedure_name, item, None, lab.technician)
    before = (sheet.version, Change.objects.count())
    supervisor = client_of(lab.supervisor)
    assert save(supervisor, sheet, controls_of(supervisor, sheet)).status_code == 200
    assert (sheet.version, Change.objects.count()) == before
    assert not sheet.was_edited_by(lab.supervisor)
    assert "_date" in sheet.bound().cells
    blank = client.get(reverse("sheet-blank", args=[form.procedure_name]))
    assert form.procedure.title in pdf_text(blank.content)


def test_a_new_sheet_copies_its_item_and_ignores_later_edits(lab, flask_sheet):
    item = flask_sheet.item
    sheet = start_sheet("balance-two-point", item, None, lab.technician)
    item.expansion = "0.00001 /°C"
    item.save()
    evaluation = evaluate(sheet, lab.today)
    assert evaluation.document["instrument"]["expansion"] == "0.000025 /°C"
    assert "differs-from-item" in [found["code"] for found in evaluation.findings]


def test_invalid_text_is_kept_and_gets_its_cause(flask_sheet, client):
    answer = type_into(
        client, flask_sheet, {"runs.0.empty": "<b>6x", "runs.1.filled": "2661 mL"}
    ).json()
    assert flask_sheet.entries["runs.0.empty"] == "<b>6x"
    assert "does not begin with a number" in answer["marks"]["runs.0.empty"][1]
    assert "unit of volume, not of mass" in answer["marks"]["runs.1.filled"][1]
    assert "<b>" not in answer["panel"]
    assert controls_of(client, flask_sheet)["runs.0.empty"] == "<b>6x"


def test_a_bare_number_takes_the_columns_unit_and_a_conversion_is_shown(lab, flask_sheet, client):
    typed = {
        "_unit.temperature": "°F",
        "runs.0.water_temperature": "73,04",
        "runs.0.empty": "0.654729kg",
    }
    marks = type_into(client, flask_sheet, typed).json()["marks"]
    assert marks["runs.0.water_temperature"] == ["note", "Read as 73.04 °F"]
    assert evaluate(flask_sheet, lab.today).document["runs"][0]["empty"] == "0.654729 kg"


def test_a_draft_keeps_the_decimal_mark_that_it_began_with(lab, flask_sheet, client):
    type_into(client, flask_sheet, {"runs.0.filled": "2,649"})
    lab.laboratory.decimal_mark = ","
    lab.laboratory.save()
    assert evaluate(flask_sheet, lab.today).document["runs"][0]["filled"] == "2649 g"


def test_a_half_filled_run_leaves_a_provisional_result_and_stops_submission(
    lab, flask_sheet, client
):
    answer = type_into(client, flask_sheet, {"runs.1.filled": ""}).json()
    assert "of the complete runs so far" in answer["panel"]
    assert "2000.750 mL" in answer["panel"]
    page = client.post(
        reverse("sheet-submit", args=[flask_sheet.pk]), {"version": flask_sheet.version}
    )
    assert "Run 2, filled: This is blank." in page.text


def test_a_stale_save_is_refused_but_a_repeated_one_is_not(flask_sheet, client):
    version, entries = flask_sheet.version, flask_sheet.entries

    def send(text, tab, sequence):
        typed = entries | {"runs.0.empty": text}
        return save(
            client, flask_sheet, typed, version=version, tab=tab, sequence=sequence
        ).status_code

    assert send("1", "a", 1) == 200
    assert send("2", "b", 1) == 409
    assert send("3", "a", 3) == 200  # the answer to the first was lost
    assert send("4", "a", 2) == 200  # a slow request, overtaken
    assert flask_sheet.entries["runs.0.empty"] == "3"


def test_a_new_run_repeats_the_mark_but_no_reading(lab, client):
    document = lab.example("glassware/buret")
    sheet = lab.draft(document, lab.add_item("buret", "1", document))
    type_into(client, sheet, {}, action="add:runs")
    assert {k: v for k, v in sheet.entries.items() if k.startswith("runs.6")} == {
        "runs.6.mark": "50"
    }
    assert evaluate(sheet, lab.today).problems == []


@pytest.mark.parametrize(
    "body",
    [
        {"entries": {"a": 1}},
        {"entries": {"a": "x" * 5000}},
        {"action": "add:nothing"},
        {"action": "remove:air.0"},
    ],
)
def test_a_malformed_save_changes_nothing(flask_sheet, client, body):
    before = dict(flask_sheet.entries)
    assert save(client, flask_sheet, **{"entries": before} | body).status_code == 400
    assert flask_sheet.entries == before


def test_the_worked_calculation_and_the_print_show_the_numbers(flask_sheet, client):
    worked = client.get(reverse("sheet-worked", args=[flask_sheet.pk]) + "?monte-carlo").text
    for expected in ("(2648.747 − 654.729)", "NIST SOP 14, equation 3.1", "2000.7502", "JCGM 101"):
        assert expected in worked
    printed = pdf_text(client.get(reverse("sheet-print", args=[flask_sheet.pk])).content)
    assert "2648.747" in printed
    assert "2000.709 mL ± 0.084 mL" in printed
