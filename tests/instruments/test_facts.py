import pytest
from django.urls import reverse

from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.fieldwork.models import Tolerance
from apps.instruments.facts import offered_facts
from apps.instruments.models import Item, Job
from apps.instruments.scale_range import ends_of_scale
from tests.pages import type_into

FLASK = {"kind": "flask", "serial": "7", "nominal": "100 mL", "basis": "contain"}
FLASK |= {"material": "Pyrex", "reference_temperature": "20 °C"}


@pytest.fixture
def add(lab, client_of):
    client = client_of(lab.technician)

    def added(**changes):
        response = client.post(reverse("item-add"), FLASK | changes)
        return (
            response.context["form"].errors if response.status_code == 200 else Item.objects.first()
        )

    return added


@pytest.mark.parametrize(
    ("changes", "tolerance"),
    [
        ({"accuracy_class": "iso 1042, class a"}, "0.10 mL"),
        ({"accuracy_class": "ASTM E288 A"}, "0.08 mL"),
        ({"accuracy_class": "ISO 1042 B", "nominal": "1 L"}, "0.80 mL"),
        ({"accuracy_class": "ISO 648 AS", "kind": "pipet", "nominal": "25 mL"}, "0.03 mL"),
        (
            {
                "accuracy_class": "ISO 385 A, in 0.05 mL divisions",
                "kind": "buret",
                "nominal": "25 mL",
            },
            "0.03 mL",
        ),
        (
            {
                "accuracy_class": "ISO 385 A, in 0.1 mL divisions",
                "kind": "buret",
                "nominal": "25 mL",
            },
            "0.05 mL",
        ),
    ],
)
def test_the_class_gives_the_tolerance_and_the_material_the_coefficient(add, changes, tolerance):
    item = add(**changes)
    assert (item.tolerance, item.expansion) == (tolerance, "0.0000099 /°C")


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"accuracy_class": "A"}, "accuracy_class", "has to name its standard"),
        ({"accuracy_class": "ISO 1042 A", "nominal": "150 mL"}, "accuracy_class", "no record for"),
        ({"accuracy_class": "ISO 1042 A", "tolerance": "0.08 mL"}, "tolerance", "gives ± 0.10 mL"),
        ({"material": "Glass"}, "expansion", "not a listed material"),
        ({"serial": ""}, "serial", "owner's own ID"),
        (
            {"division": "1 in³", "calibrated_division": "1.02 mL"},
            "calibrated_division",
            "far from",
        ),
    ],
)
def test_what_does_not_settle_a_fact_is_refused(add, changes, field, words):
    assert words in add(**changes)[field][0]


def test_the_owners_id_stands_for_a_serial(add):
    item = add(serial="N/A", property_number="GL-17")
    assert (item.serial, str(item)) == ("", "Flask, 100 mL, no. GL-17")


def test_a_class_warns_until_it_is_confirmed_and_when_it_changes(lab, add, client_of):
    item = add(accuracy_class="ISO 1042 A")
    sheet = start_sheet("balance-one-point", item, None, lab.technician)

    def codes():
        return {found["code"] for found in evaluate(sheet, lab.today).findings}

    assert "tolerance-unconfirmed" in codes()
    supervisor, record = (
        client_of(lab.supervisor),
        Tolerance.objects.get(shipped_as="iso-1042-a-100"),
    )
    url = reverse("tolerance-class", args=[record.pk])
    assert url in supervisor.get("/").text
    seen = {f"seen-{one.pk}": text for one, text in supervisor.get(url).context["rows"]}
    client_of(lab.technician).post(url, seen)
    assert "tolerance-unconfirmed" in codes()
    supervisor.post(url, seen)
    assert "tolerance-unconfirmed" not in codes()
    Tolerance.objects.filter(pk=record.pk).update(acceptance_base="0.09 mL")
    assert "differs-from-class" in codes()


def test_a_draft_can_copy_its_item_again(lab, add, client_of):
    sheet = start_sheet("balance-one-point", add(), None, lab.technician)
    Item.objects.update(neck_diameter="13 mm", tolerance="0.1 mL")
    answer = type_into(client_of(lab.technician), sheet, {"runs.0.zero": "0"})
    assert "Copy the item again" in answer.json()["panel"]
    type_into(client_of(lab.technician), sheet, {}, action="copy-item")
    copied = [sheet.entries[f"instrument.{key}"] for key in ("neck_diameter", "tolerance")]
    assert (copied, sheet.entries["runs.0.zero"]) == (["13 mm", "0.1 mL"], "0")


def test_a_model_offers_its_values_but_not_those_of_another_size(lab):
    facts = {
        "maker": "Works",
        "model": "E3",
        "division": "1 in³",
        "calibrated_division": "1.02 in³",
    }
    lab.add_item("test-measure", "1", nominal="5 gal", material="Stainless steel", **facts)
    offered = {k: text for k, (text, _) in offered_facts({"maker": "works", "model": "e3"}).items()}
    assert offered == {
        "kind": "test-measure",
        "nominal": "5 gal",
        "material": "Stainless steel",
        "division": "1 in³",
        "basis": "deliver",
        "expansion": "0.0000477 /°C",
        "reference_temperature": "60 °F",
    }
    assert "division" not in offered_facts({"maker": "Works", "model": "E3", "nominal": "20 L"})


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("-15 in3 to 15 in3", ("-15 in³", "15 in³")),
        ("±250 mL", ("-250 mL", "250 mL")),
        ("−10 … +12", ("-10", "12")),
        ("-0,5 / +0,5 L", ("-0.5 L", "0.5 L")),
    ],
)
def test_a_scales_range_as_people_write_it(text, ends):
    assert ends_of_scale(text) == ends


@pytest.mark.parametrize(
    ("earlier", "received", "number"),
    [
        ([], "2026-03-01", "2026-001"),
        (["T-0099", "Rush"], "2026-03-01", "T-0100"),
        (["2025-412"], "2026-01-02", "2026-001"),
        (["8", "7"], "2026-01-02", "9"),
    ],
)
def test_a_job_numbers_itself(lab, client_of, earlier, received, number):
    for taken in earlier:
        Job.objects.create(test_number=taken, received=lab.today)
    client_of(lab.technician).post(reverse("job-add"), {"received": received})
    assert Job.objects.first().test_number == number
