import copy
import json
import math
import random
import statistics

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.records.examples import load_example

Z = 1.0030504  # µL/mg: the examples' 100 µL case has a mean of 99.97203 µL from 99.668 mg
TERMS = {
    "balance": "0.02 mg",
    "evaporation": "0.01 mg",
    "water_temperature": "0.1 °C",
    "water_density": "0.01 kg/m³",
    "air_density": "0.002 kg/m³",
    "expansion": "0.0001 /°C",
    "air_cushion": "0.03 %",
    "handling": "0.05 µL",
    "setting": "0.02 %",
}


def sound(**changes):
    sheet = copy.deepcopy(load_example("pipettes/three-volumes")["sheet"])
    return sheet | {"tip": "Sample tip", "uncertainty": TERMS} | changes


def fixed(readings, **changes):
    sheet = sound(series=[{"set_volume": "100 µL", "readings": [f"{m} mg" for m in readings]}])
    sheet["instrument"] = {"nominal_volume": "100 µL", "reference_temperature": "20 °C"}
    sheet["instrument"]["fixed"] = True
    return sheet | changes


TEN = ["99.62", "99.71", "99.58", "99.75", "99.64", "99.55", "99.70", "99.66", "99.59", "99.68"]


def codes(sheet):
    return [found["code"] for found in calculate(sheet)["findings"]]


def first(sheet, key="mean"):
    return calculate(sheet)["results"]["series"][0][key]["value"]


def refusal(sheet):
    with pytest.raises(SheetError) as error:
        calculate(sheet)
    return error.value.problems


def test_a_sound_sheet_draws_no_finding_and_cites_the_method():
    outcome = calculate(sound())
    assert outcome["findings"] == []
    assert "ISO 8655-6" in outcome["statements"][0]


@pytest.mark.parametrize(("t", "published"), [(20, 1.0029), (21.5, 1.0032), (25, 1.0040)])
def test_z_is_the_published_one(t, published):
    air = [{"temperature": f"{t} °C", "pressure": "1013 hPa", "humidity": "50 %"}]
    outcome = calculate(sound(air=air, water_temperature=[f"{t} °C"] * 2))
    assert outcome["results"]["z"]["value"] == pytest.approx(published, abs=5e-5)


def test_the_three_ways_of_weighing_agree_on_one_simulated_bench():
    delivered, loss = [float(m) for m in TEN], 0.03
    gained = [sum(delivered[:n]) - n * loss for n in range(11)]
    left = [5000 - sum(delivered[:n]) - n * loss for n in range(11)]
    blank = {"blank_cycles": {"before": "12.00 mg", "after": "11.88 mg", "count": 4}}
    sheets = [
        fixed([f"{m - loss:.2f}" for m in delivered], **blank),
        fixed([f"{m:.2f}" for m in gained], weighing="adding", evaporation="0.03 mg"),
        fixed([f"{m:.2f}" for m in left], weighing="removing", **blank),
    ]
    for sheet in sheets:
        assert first(sheet) == pytest.approx(statistics.fmean(delivered) * Z, rel=1e-6)
        assert first(sheet, "random_error") == pytest.approx(statistics.stdev(delivered) * Z, 1e-6)


def test_gamma_refers_the_volume_and_percentages_have_their_own_bases():
    sheet = sound()
    sheet["instrument"]["expansion"] = "0.00024 /°C"
    row = calculate(sheet)["results"]["series"][2]
    mean = 104.14472 * (1 - 0.00024)
    assert row["mean"]["value"] == pytest.approx(mean, rel=1e-6)
    assert row["systematic_error_percent"]["value"] == pytest.approx(mean - 100, abs=1e-4)
    assert row["random_error_percent"]["value"] == pytest.approx(33.7041 / 104.14472, rel=1e-4)


def test_the_budget_is_that_worked_by_hand():
    outcome = calculate(sound(uncertainty=TERMS | {"repeatability": "mean"}))
    volume = 104.14472
    by_hand = {
        "Balance, before a delivery": 0.02 * Z,
        "Balance, after a delivery": 0.02 * Z,
        "Evaporation": 0.01 * Z,
        "Water temperature": volume * 0.1 * 0.217 / 996.8,  # water loses 0.217 kg/m³ a degree
        "Water density": volume * 0.01 / 996.8,
        "Air density": volume * 0.002 * (1 / 996.8 - 1 / 8000),
        "Coefficient of expansion": volume * 0.0001,
        "Air cushion": volume * 0.0003,
        "Handling": 0.05,
        "Setting of the volume": 0.2,
        "Repeatability, series 3": 0.337041 / math.sqrt(10),
    }
    terms = {term["name"]: term["contribution"] for term in outcome["budget"][2]["terms"]}
    assert terms == pytest.approx(by_hand, rel=5e-3)
    u = outcome["results"]["series"][2]["mean"]["standard_uncertainty"]
    assert u == pytest.approx(math.hypot(*by_hand.values()), rel=1e-4)


def test_only_the_terms_that_apply_are_asked_for():
    stated = {key: u for key, u in TERMS.items() if key not in ("air_cushion", "setting")}
    lacking = calculate(sound(uncertainty=stated))["lacking_terms"]
    assert [term["term"] for term in lacking] == ["air_cushion", "setting"]
    dispenser = fixed(TEN, uncertainty=stated, tip=None)
    dispenser["instrument"]["apparatus"] = "dispenser"
    assert codes(dispenser) == []


def lighter_tests():
    room = sound()["air"][0]
    yield "too-few-runs", fixed(TEN[:9])
    yield "volume-not-tested", sound(series=sound()["series"][:2])
    yield "balance-too-coarse", fixed([m[:4] for m in TEN])
    yield "environment", sound(air=[room, room | {"temperature": "22.3 °C"}])
    yield "environment", sound(water_temperature=["21.0 °C", "20.6 °C"])


@pytest.mark.parametrize(("code", "sheet"), list(lighter_tests()))
def test_a_lighter_test_is_warned_of_and_does_not_cite_part_6(code, sheet):
    outcome = calculate(sheet)
    assert [found["code"] for found in outcome.pop("findings")] == [code]
    assert "8655-6" not in json.dumps(outcome)


def test_the_room_and_the_water_are_within_their_limits_at_the_limit():
    room = sound()["air"][0]
    air = [room, room | {"temperature": "22.2 °C"}]
    assert codes(sound(air=air, water_temperature=["20.7 °C", "22.7 °C"])) == []


def test_a_channel_left_out_is_named_and_a_high_lowest_setting_replaces_the_tenth():
    sheet = sound(series=[one | {"channel": 1} for one in sound()["series"]])
    sheet["instrument"]["channels"] = 2
    assert "1000 µL in channel 2" in calculate(sheet)["findings"][0]["message"]
    sheet = sound(series=sound()["series"][:2])
    sheet["instrument"]["lowest_setting"] = "500 µL"
    assert codes(sheet) == []


def test_an_excluded_delivery_is_stated_and_does_not_count():
    spoiled = [*TEN[:3], "71.20", *TEN[3:]]
    (wild,) = calculate(fixed(spoiled))["findings"]
    assert (wild["code"], wild["field"]) == ("outlier", "series.0.readings.3")
    sheet = fixed(spoiled, exclusions=[{"delivery": 4, "reason": "A drop stayed in the tip."}])
    outcome = calculate(sheet)
    assert outcome["findings"] == []
    assert outcome["results"] == calculate(fixed(TEN))["results"]
    assert "Delivery 4 at 100 µL, 71.2 mg, is excluded: A drop" in " ".join(outcome["statements"])


def test_a_mistyped_reading_of_an_untared_balance_is_found_in_both_its_deliveries():
    totals = [f"{sum(map(float, TEN[:n])):.2f}" for n in range(11)]
    totals[4] = totals[4].replace("398", "389")
    found = calculate(fixed(totals, weighing="adding"))["findings"]
    assert [one["field"] for one in found] == ["series.0.readings.4", "series.0.readings.5"]


def test_sound_scatter_is_seldom_called_wild():
    generator = random.Random(8655)
    sheets = (fixed([f"{generator.gauss(99.7, 0.1):.2f}" for _ in range(10)]) for _ in range(400))
    assert sum("outlier" in codes(sheet) for sheet in sheets) <= 10


def test_a_makers_limits_hold_at_their_settings():
    sheet = sound()
    at = [{"set_volume": "100 µL", "systematic": "3 %", "random": "0.6 %"}]
    sheet["instrument"]["limits"] = {"systematic": "0.6 %", "random": "0.2 %", "at": at}
    outcome = calculate(sheet)
    assert [row["verdict"] for row in outcome["results"]["series"]] == ["pass", "pass", "fail"]
    assert sorted(level["y"] for level in outcome["plots"][0]["levels"]) == pytest.approx(
        [-6, -3, 3, 6]
    )


def test_a_guard_band_narrows_the_systematic_limit():
    sheet = sound()
    sheet["instrument"]["limits"]["systematic"] = "4.3 µL"  # the error is 4.14 µL
    assert calculate(sheet)["verdict"] == "pass"
    assert calculate(sheet | {"decision_rule": "guard-band"})["verdict"] == "fail"


def test_likely_slips_are_named():
    def message(sheet, code):
        return next(f["message"] for f in calculate(sheet)["findings"] if f["code"] == code)

    untared = fixed([f"{sum(map(float, TEN[:n])):.2f}" for n in range(1, 12)][:10])
    assert "“adding”" in message(untared, "implausible-volume")
    in_grams = fixed([f"{float(m) / 1000:.5f}" for m in TEN])
    assert "grams and milligrams" in message(in_grams, "implausible-volume")
    assert "Did you mean 99.71 mg?" in message(fixed(["9.971", *TEN]), "outlier")
    assert "20 mg" in message(fixed(TEN, evaporation="0.02 g"), "unusual-evaporation")


@pytest.mark.parametrize(
    ("sheet", "field", "is_blank"),
    [
        (fixed(TEN[:1]), "series.0.readings.1", True),
        (fixed(TEN, weighing="adding"), "series.0.readings.2", False),
        (sound(exclusions=[{"delivery": 1, "reason": "x"}]), "exclusions.0.set_volume", False),
        (fixed(TEN, exclusions=[{"delivery": 11, "reason": "x"}]), "exclusions.0.delivery", False),
        (
            sound(series=[{"set_volume": "1 mL", "readings": ["1 g", "", "1 g"]}]),
            "series.0.readings.1",
            True,
        ),
    ],
)
def test_what_cannot_be_calculated_names_its_cell(sheet, field, is_blank):
    assert [(one.field, one.blank) for one in refusal(sheet)] == [(field, is_blank)]


def test_the_balances_last_digit_counts_for_both_readings_of_a_delivery():
    without, coarse = (
        calculate(fixed(TEN, uncertainty=TERMS | more))["results"]["series"][0]["mean"]
        for more in ({}, {"balance_resolution": "0.1 mg"})
    )
    added = coarse["standard_uncertainty"] ** 2 - without["standard_uncertainty"] ** 2
    assert added == pytest.approx(2 * (0.1 * Z) ** 2 / 12, rel=1e-3)
