import pytest
from django.urls import reverse

from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.demo.samples.pipettes import add_pipette, begun_sheet, simulated_readings
from apps.pipettes.limits import piston_of
from apps.pipettes.models import LimitTable
from tests.pages import controls_of, type_into

MAKERS = {
    "name": "Sample Works 100",
    "source": "Catalogue, 2026",
    "apparatus": "air-displacement",
    "channels": "any",
    "volumes": "setting",
    "lines": ["100 µL", "0.8 %", "0.2 %", "", "", "", "10 ul", "0,3 µL", "1 %"],
}


def started(lab, nominal, kind="piston-pipette", **fields):
    item = lab.add_item(kind, "1", nominal=nominal, reference_temperature="20 °C", **fields)
    return start_sheet("piston-pipette", item, None, lab.technician)


def codes(lab, sheet):
    sheet.refresh_from_db()
    return {found["code"] for found in evaluate(sheet, lab.today).findings}


def settings_of(sheet):
    return [
        sheet.entries[f"series.{i}.set_volume"] for i in range(int(sheet.entries["_rows.series"]))
    ]


def test_a_new_sheet_takes_the_band_of_its_nominal_volume(lab):
    for nominal, kind, channels, expected in [
        ("3 µL", "piston-pipette", None, ("2.5 %", "2.0 %")),
        ("10 µL", "piston-pipette", 1, ("1.2 %", "0.8 %")),
        ("5 mL", "piston-pipette", None, ("0.8 %", "0.3 %")),
        ("10 mL", "piston-pipette", None, ("0.6 %", "0.3 %")),
        ("20 µL", "piston-pipette", 8, ("2.0 %", "1.0 %")),
        ("0.1 mL", "piston-dispenser", None, ("1.5 %", "0.3 %")),
        ("50 mL", "piston-burette", None, (None, None)),
    ]:
        sheet = started(lab, nominal, kind, channels=channels)
        copied = [sheet.entries.get(f"instrument.limits.{key}") for key in ("systematic", "random")]
        assert tuple(copied) == expected, nominal
    assert "no-limits" in codes(lab, sheet)


def test_rows_and_columns_follow_the_item_and_the_method(lab, client_of):
    sheet, client = started(lab, "300 µL", channels=2), client_of(lab.technician)
    assert settings_of(sheet) == ["300 µL", "300 µL", "150 µL", "150 µL", "30 µL", "30 µL"]
    assert sheet.entries["series.5.channel"] == "2"

    def columns():
        return sum(name.startswith("series.0.readings.") for name in controls_of(client, sheet))

    assert columns() == 10
    type_into(client, sheet, {"weighing": "adding", "exclusions.0.delivery": "3"})
    assert columns() == 12
    type_into(client, sheet, {"series.1.readings.11": "1", "weighing": "tared", "_deliveries": "4"})
    assert (columns(), sheet.entries["series.1.readings.11"]) == (12, "1")


def test_a_makers_limits_from_entry_to_verdict(lab, client_of):
    supervisor, technician = client_of(lab.supervisor), client_of(lab.technician)
    assert supervisor.post(reverse("pipette-limits-add"), MAKERS).status_code == 302
    table = LimitTable.objects.get(name=MAKERS["name"])
    assert table.lines == [["10 µL", "0.3 µL", "1 %"], ["100 µL", "0.8 %", "0.2 %"]]
    other = add_pipette(lab, "2", "200 µL")
    assert table.name not in technician.get(reverse("item-piston", args=[other.pk])).text

    sheet = begun_sheet(lab, add_pipette(lab, "1", "100 µL"), None)
    sheet = lab.retype(sheet, simulated_readings(sheet.entries, lambda _: 0.005))
    assert evaluate(sheet, lab.today).outcome["verdict"] == "pass"
    technician.post(reverse("item-piston", args=[sheet.item_id]), {"limits": table.pk})
    assert "limits-not-on-record" in codes(lab, sheet)
    technician.post(reverse("sheet-piston", args=[sheet.pk]), {"limits": table.pk})
    assert {"limits-unconfirmed"} == {code for code in codes(lab, sheet) if "limits" in code}
    rows = evaluate(sheet, lab.today).outcome["results"]["series"]
    assert [row["verdict"] for row in rows] == ["pass", "pass", "fail"]  # 0.5 µL off at 10 µL

    assert table.name in supervisor.get("/").text
    confirming = reverse("pipette-limits-confirm", args=[table.pk])
    supervisor.post(confirming, {"seen": "an earlier page"})
    assert "limits-unconfirmed" in codes(lab, sheet)
    supervisor.post(confirming, {"seen": table.fingerprint})
    assert not any("limits" in code for code in codes(lab, sheet))
    changed = MAKERS | {"lines": ["100 µL", "0.9 %", "0.2 %"]}
    supervisor.post(reverse("pipette-limits-edit", args=[table.pk]), changed)
    table.refresh_from_db()
    assert table.confirmed_on is None


def test_wrong_lines_are_refused_and_kept_on_the_page(lab, client_of):
    supervisor = client_of(lab.supervisor)
    for lines, cause in [
        (["100 µL", "0.8", "0.2 %"], "Line 1, systematic error: 0.8 has no unit"),
        (["100 µL", "0.8 mL", "0.2 %"], "is the whole volume"),
        (["100 µL", "1 %", "1 %", "0.1 mL", "2 %", "2 %"], "Two lines are for"),
        (["", "0.8 %", "0.2 %"], "Each line needs its setting"),
    ]:
        page = supervisor.post(reverse("pipette-limits-add"), MAKERS | {"lines": lines}).text
        assert cause in page
        assert f'value="{lines[1]}"' in page


@pytest.mark.parametrize(
    ("chosen", "settings"),
    [
        ({"is_fixed": "on"}, ["300 µL"]),
        ({"lowest_setting": "50 µL"}, ["300 µL", "150 µL", "50 µL"]),
    ],
)
def test_the_range_lays_out_the_rows_and_carries_over_to_the_model(
    lab, client_of, chosen, settings
):
    sheet = started(lab, "300 µL", model="M")
    client_of(lab.technician).post(reverse("sheet-piston", args=[sheet.pk]), chosen | {"tip": "T"})
    sheet.refresh_from_db()
    assert (settings_of(sheet), sheet.entries["tip"]) == (settings, "T")
    of_another = started(lab, "300 µL", model="m", customer=lab.add_customer("Another"))
    assert (settings_of(of_another), piston_of(of_another.item).tip) == (settings, "")


def test_a_new_default_table_takes_the_place_of_the_shipped_ones(lab, client_of):
    bands = {"volumes": "nominal", "is_default": "on", "lines": ["", "3 %", "2 %"]}
    client_of(lab.supervisor).post(reverse("pipette-limits-add"), MAKERS | bands)
    for channels in (1, 8):
        entries = started(lab, f"{channels}00 µL", channels=channels).entries
        assert entries["instrument.limits.systematic"] == "3 %"
