import html
import itertools

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.datasheets.models import DataSheet
from apps.planning.fills import fewest_fills


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.integers(8, 60), st.integers(1, 9)), min_size=1, max_size=3),
    st.integers(10, 160),
)
def test_no_plan_has_fewer_fills_or_as_few_with_less_uncertainty(standards, target):
    volumes, costs = zip(*standards, strict=True)

    def total(counts, sizes):
        return sum(count * size for count, size in zip(counts, sizes, strict=True))

    every = itertools.product(*(range(target // volume + 1) for volume in volumes))
    ranks = [(sum(plan), total(plan, costs)) for plan in every if total(plan, volumes) == target]
    plan = fewest_fills([v * 1e-3 for v in volumes], [c * 1e-7 for c in costs], target * 1e-3, 1e-5)
    if ranks:
        assert total(plan, volumes) == target
        assert (sum(plan), total(plan, costs)) == min(ranks)
    else:
        assert plan is None


@pytest.fixture
def page(lab, client_of):
    client = client_of(lab.technician)
    return lambda **query: client.get(reverse("transfer-plan"), query)


def plans_of(response):
    return [
        [(fill.times, fill.source.standard.code) for fill in plan.fills]
        for plan in response.context["plans"]
    ]


def test_the_build_up_estimate_of_nbsir_77_1214(add_standard, page):
    add_standard("NBS", "100 gal", "0.00574 gal")
    response = page(nominal="200 gal", water_temperature="40 °F", temperature_uncertainty="0 °F")
    assert plans_of(response) == [[(2, "NBS")]]
    assert "0.02036 gal (0.010 %)" in response.text
    # 1.96 × √[(2 × 0.00287)² + 2 × (200 × 20 × 1.11e-6)²] = 0.0167
    assert "0.017 gal (0.0083 %)" in response.text


def test_only_standards_that_can_be_emptied_today_are_proposed(add_standard, add_item, page):
    item = add_item("450 gal")
    for code, volume in (("VA", "100 gal"), ("VB", "50.0135 gal")):
        add_standard(code, volume)
    add_standard("LATE", "450 gal", due_in=-1)
    add_standard("DRY", "450 gal", basis="contain")
    add_standard("BENT", "450 gal", out_of_service="Dented")
    add_standard("SELF", "450 gal", item=item)
    response = page(item=item.pk, nominal="5 gal")
    assert plans_of(response) == [[(4, "VA"), (1, "VB")], [(9, "VB")]]
    assert response.text.count("Left out:") == 4


def test_more_standards_take_no_more_queries(add_standard, page):
    counts = []
    for code in ("V1", "V2", "V3"):
        add_standard(code, "5 gal")
        with CaptureQueriesContext(connection) as queries:
            assert page(nominal="10 gal").context["plans"]
        counts.append(len(queries))
    assert counts[1] == counts[2]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"nominal": "20 L"}, "No 200 fills or fewer"),
        ({"nominal": "1e15 gal"}, "No 200 fills or fewer"),
        ({"nominal": "1e-15 gal"}, "No 200 fills or fewer"),
        ({"nominal": "5 kg"}, "kg is a unit of mass"),
        ({"nominal": "5 gal", "water_temperature": "68 °C"}, "Did you mean 68 °F?"),
        ({"nominal": "5 gal", "runs": "1000"}, "less than or equal to 10"),
        ({"nominal": "450 gal", "reach": "45 gal"}, "81 × VS"),
        ({"nominal": "20 L", "reach": "1.1 L"}, "Fewest fills"),
        ({"nominal": "5 gal", "reach": "1e15 gal"}, "a tenth of the nominal volume"),
        ({"item": "x"}, "No open job"),
    ],
)
def test_the_page_says_what_stands_in_the_way(add_standard, page, query, words):
    add_standard("VS", "5 gal")
    assert words in html.unescape(page(**query).text)


def test_a_laboratory_that_types_decimal_commas_can_keep_the_usual_values(lab, add_standard, page):
    lab.laboratory.decimal_mark = ","
    lab.laboratory.save()
    add_standard("VS", "1.250 L", "0.1 mL")
    assert plans_of(page(nominal="2,500 L")) == [[(2, "VS")]]


def test_a_plan_starts_its_sheet_with_every_row_and_no_reading(
    lab, add_standard, add_item, client_of
):
    large, small = add_standard("VA", "100 gal"), add_standard("VB", "50 gal")
    item, client = add_item("250 gal"), client_of(lab.technician)
    job, url = lab.add_job(item), reverse("transfer-plan-start", args=[item.pk])
    plan = {"fills": f"2x{large.pk} 1x{small.pk}", "runs": 3, "job": job.pk}
    assert (
        f'value="{plan["fills"]}"' in client.get(reverse("transfer-plan"), {"item": item.pk}).text
    )
    client.post(url, plan)
    sheet = DataSheet.objects.get()
    assert sheet.job == job
    assert sheet.entries["standards.1.volume"] == "50 gal"
    assert {path: text for path, text in sheet.entries.items() if path.startswith("runs.")} == {
        f"runs.{run}.fills.{fill}.standard": code
        for run in range(3)
        for fill, code in enumerate(("VA", "VA", "VB"))
    }
    small.out_of_service = "Dented"
    small.save()
    assert "can no longer be used" in client.post(url, plan, follow=True).text
    too_many = plan | {"fills": f"999x{large.pk}"}
    assert "from 1 to 200 fills" in client.post(url, too_many, follow=True).text
    assert DataSheet.objects.count() == 1


def test_a_slicker_plate_items_page_says_why_it_cannot_be_filled(lab, add_item, client_of):
    item = add_item("5 gal", "slicker-plate", division="")
    assert "shears off" in client_of(lab.technician).get(item.get_absolute_url()).text
