import base64
import html
import re

import pytest
from django.urls import reverse

from apps.assurance.charts import charting, guarding
from apps.assurance.models import ControlChart
from apps.datasheets import workflow
from apps.datasheets.drafts import Save, save_draft, start_sheet
from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet
from apps.demo.samples.control_charts import add_check_flask, flask_sheet, weigh
from apps.demo.samples.weighing import add_customers_vessels, add_weighing_equipment
from apps.records.access import Refused
from apps.standards.models import Standard

pytestmark = pytest.mark.usefixtures("quick_pdfs")

# By SOP 14's own example, a gram of this water is 2000.750244 / 1994.018 mL at 20 °C.
ML_IN_A_GRAM = 2000.750244 / 1994.018
BASELINE = [999.9] * 6 + [1000.0] + [1000.1] * 6  # mean 1000, standard deviation 0.1


def grams(*volumes):
    return [volume / ML_IN_A_GRAM for volume in volumes]


def fill(lab, chart, values, first=100, **more):
    for offset, value in enumerate(values):
        charting.enter_value(chart, lab.days_ago(first - offset), f"{value} {chart.unit}", **more)


def fix(lab, chart, first=100, last=80, reason=""):
    return charting.fix_limits(
        chart, lab.supervisor, lab.days_ago(first), lab.days_ago(last), reason
    )


def answer(lab, chart, person=None, **more):
    seen = list(chart.values.unanswered().values_list("pk", flat=True))
    return charting.record_action(chart, person or lab.supervisor, seen, "Wet", "Dried", **more)


def verdicts(chart):
    return [value.verdict for value in chart.values.exclude(verdict="")]


@pytest.fixture
def chart(lab):
    chart = add_check_flask(lab, "1000 mL", accepted_value="1.0001 L")
    fill(lab, chart, BASELINE)
    fix(lab, chart)
    return chart


def check(lab, chart, volume, **more):
    return lab.submit(weigh(lab, chart.check_standard, *grams(volume, volume), **more))


def customers_sheet(lab, size="1 L", **fields):
    flask = lab.add_item("flask", "C-1", flask_sheet(lab, size), **fields)
    return weigh(lab, flask, *grams(1000, 1000.1))


def test_a_submitted_check_lands_by_itself_and_links_to_its_sheet(lab, chart, client_of):
    draft = weigh(lab, chart.check_standard, *grams(1000.2, 1000.3))
    assert chart.values.count() == 13
    lab.submit(draft)
    value = chart.values.last()
    assert (value.sheet, value.date, value.verdict) == (draft, draft.test_date, "warning")
    assert value.value == pytest.approx(1000.25, abs=0.001)
    page = client_of(lab.technician).get(chart.get_absolute_url()).text
    assert f'href="{draft.get_absolute_url()}"' in page
    assert "999.800 and 1000.200 mL" in page
    assert "999.700 and 1000.300 mL" in page


def test_a_failed_check_holds_its_sheets_until_a_supervisor_answers(lab, chart, client_of):
    guarded = lab.submit(customers_sheet(lab))
    failed = check(lab, chart, 1000.4)
    for sheet in (guarded, failed):
        with pytest.raises(Refused, match="out of control: Check flask, 1000 mL"):
            lab.issue(sheet)
    assert "Out of control" in client_of(lab.technician).get("/").text
    check(lab, chart, 1000.0)
    with pytest.raises(Refused, match="out of control"):
        lab.issue(guarded)
    with pytest.raises(Refused, match="Only a supervisor"):
        answer(lab, chart, lab.technician)

    client, url = client_of(lab.supervisor), reverse("chart-action", args=[chart.pk])
    seen = client.get(url).context["form"].initial
    assert "required" in client.post(url, seen | {"cause": "A <wet> flask"}).text
    page = client.post(url, seen | {"cause": "A <wet> flask", "action": "Dried"}, follow=True)
    assert "A &lt;wet&gt; flask" in page.text
    assert lab.issue(guarded).number


def test_sheets_of_another_size_or_basis_are_not_held(lab, chart):
    check(lab, chart, 1000.4)
    assert lab.issue(customers_sheet(lab, "1001 mL")).number
    delivering = customers_sheet(lab, basis="deliver")
    typed = delivering.entries | {"instrument.basis": "deliver", "drain_time": "30"}
    assert lab.issue(save_draft(delivering, lab.technician, Save(typed, delivering.version))).number


def test_there_is_no_way_round_a_failed_check(lab, chart, client_of):
    guarded, failed = lab.submit(customers_sheet(lab)), check(lab, chart, 1000.4)
    workflow.discard(workflow.return_sheet(failed, lab.supervisor, "Again"), lab.technician, "Bad")
    client = client_of(lab.supervisor)
    client.post(reverse("chart-value-edit", args=[chart.values.last().pk]), {"excluded": "No"})
    assert chart.values.last().excluded == "No"
    with pytest.raises(Refused, match="Record the cause"):
        fix(lab, chart, last=0, reason="Wider")
    for change in ({"retired": "Gone"}, {"largest": "1000 mL", "smallest": "999 mL"}):
        form = {"name": chart.name, "smallest": "1000 mL", "largest": "1000 mL", "basis": "contain"}
        page = client.post(reverse("chart-edit", args=[chart.pk]), form | change)
        assert "Record the cause" in page.text
    with pytest.raises(Refused, match="out of control"):
        lab.issue(guarded)


def test_an_action_answers_only_the_values_that_were_seen(lab, chart):
    check(lab, chart, 1000.4)
    seen = [chart.values.last().pk]
    later = check(lab, chart, 999.5)
    charting.record_action(chart, lab.supervisor, seen, "Wet", "Dried", exclude=True)
    assert [value.sheet for value in chart.values.unanswered()] == [later]
    assert chart.values.counted().count() == 14


def test_a_sheet_counts_once_however_often_it_is_submitted_or_amended(lab, chart):
    def counted():
        return [round(value.value, 2) for value in chart.values.counted().exclude(sheet=None)]

    sheet = lab.submit(workflow.return_sheet(check(lab, chart, 1000.1), lab.supervisor, "Look"))
    assert (counted(), chart.values.count()) == ([1000.1], 14)
    report = lab.amend(lab.amend(lab.issue(sheet), "The serial"), "A remark", {"remarks": "Hm"})
    assert (counted(), chart.values.count()) == ([1000.1], 14)
    heavier = {f"runs.{i}.filled": f"{400 + grams(1000.15)[0]:.3f}" for i in (0, 1)}
    report = lab.amend(report, "A misread balance", heavier)
    assert (counted(), chart.values.count()) == ([1000.15], 15)
    lab.withdraw(report, "The wrong flask")
    assert counted() == []


def test_limits_need_twelve_values_that_count_and_a_supervisor(lab):
    chart = add_check_flask(lab, "1000 mL")
    fill(lab, chart, BASELINE[:12])
    chart.values.filter(pk=chart.values.last().pk).update(excluded="A bubble")
    with pytest.raises(Refused, match="needs 12 values, and this period counts 11"):
        fix(lab, chart)
    fill(lab, chart, [1000.1], first=85)
    with pytest.raises(Refused, match="Only a supervisor"):
        charting.fix_limits(chart, lab.technician, lab.days_ago(100), lab.today)
    fill(lab, chart, [1000.0, 1001.0], first=50)
    assert fix(lab, chart).dof == 11
    assert verdicts(chart) == ["pass", "fail"]


def test_renewed_limits_keep_the_old_ones_and_their_verdicts(lab, chart, client_of):
    old = chart.current_limits
    fill(lab, chart, [1000 + 2.5 * (value - 1000) for value in BASELINE], first=60)
    with pytest.raises(Refused, match="Say why"):
        fix(lab, chart, 60, 40)
    new = fix(lab, chart, 60, 40, "A new balance")
    fill(lab, chart, [1000.25], first=10)
    assert [(limits, round(limits.sd, 6)) for limits in chart.limits.all()] == [
        *((new, 0.25), (old, 0.1))
    ]
    assert verdicts(chart) == ["warning"] * 6 + ["pass"] + ["warning"] * 6 + ["pass"]
    page = client_of(lab.technician).get(chart.get_absolute_url(), {"limits": old.pk}).text
    # F = 2.5², against the table's 3.28. t = −0.1 / √(0.87 / 25 / 26), against 2.06.
    assert "F = 6.25, critical value 3.28, with 12 and 12 degrees" in page
    assert "t = -2.73, critical value 2.06, with 25 degrees" in page
    assert "6 in a row" not in page
    assert "2 of 3 beyond a warning limit" in page


def test_periods_that_overlap_are_not_compared(lab, chart, client_of):
    days = {"one_from": 100, "one_to": 90, "other_from": 90, "other_to": 80}
    query = {name: lab.days_ago(ago) for name, ago in days.items()}
    client = client_of(lab.technician)
    page = client.get(chart.get_absolute_url(), query).text
    assert "The periods overlap" in page
    assert "F = " not in page
    assert "Enter four dates" in client.get(chart.get_absolute_url(), {"one_from": "x"}).text


@pytest.mark.parametrize("mark", [".", ","])
def test_a_new_sheet_takes_s_p_from_the_chart_and_says_so(lab, chart, client_of, mark):
    lab.laboratory.decimal_mark = mark
    lab.laboratory.save()
    flask = lab.add_item("flask", "1", flask_sheet(lab, "1 L"))
    sheet = start_sheet("balance-one-point", flask, None, lab.technician)
    assert evaluate(sheet, lab.today).document["uncertainty"]["process"] == {
        "sd": "0.1 mL",
        "dof": 12,
        "source": f"Check flask, 1000 mL, limits of {lab.today}",
    }
    page = client_of(lab.technician).get(sheet.get_absolute_url()).text
    assert f'is from <a href="{chart.get_absolute_url()}">' in page
    other = lab.add_item("flask", "2", flask_sheet(lab, "2 L"))
    entries = start_sheet("balance-one-point", other, None, lab.technician).entries
    assert "uncertainty.process.source" not in entries


def test_a_sheet_that_names_a_chart_and_states_another_s_p_is_flagged(lab, chart):
    def codes(sheet):
        return [found["code"] for found in evaluate(sheet, lab.today).findings]

    sheet = customers_sheet(lab)
    assert "differs-from-chart" not in codes(sheet)
    typed = Save(sheet.entries | {"uncertainty.process.sd": "0.01 mL"}, sheet.version)
    assert "differs-from-chart" in codes(save_draft(sheet, lab.technician, typed))


def test_a_check_started_from_a_sheet_is_linked_and_awaited(lab, chart, client_of):
    guarded, client = lab.submit(customers_sheet(lab)), client_of(lab.technician)
    started = client.post(f"{reverse('chart-measure', args=[chart.pk])}?guarded={guarded.pk}")
    measurement = DataSheet.objects.latest("id")
    assert (started.url, measurement.item) == (measurement.get_absolute_url(), chart.check_standard)
    assert f'guards <a href="{guarded.get_absolute_url()}">' in client.get(started.url).text
    with pytest.raises(Refused, match=f"Sheet {measurement.pk}, is still a draft"):
        lab.issue(guarded)
    workflow.discard(measurement, lab.technician, "Done on another sheet")
    same_day, other_day = check(lab, chart, 1000), check(lab, chart, 1000, days_ago=5)
    assert set(guarding.checks_for(guarded, chart)) == {measurement, same_day}
    guarding.link_check(chart, other_day, guarded, lab.technician)
    assert other_day in guarding.checks_for(guarded, chart)
    with pytest.raises(Refused, match="is no measurement for the chart"):
        guarding.link_check(chart, guarded, guarded, lab.technician)
    assert lab.issue(guarded).number


@pytest.mark.parametrize(
    ("statistic", "spread", "process_sd"),
    [("range", 0.3, 0.1 / 1.128379), ("deviation", 0.3 / 2**0.5, 0.1)],
)
def test_replicates_of_similar_vessels_make_a_chart(lab, client_of, statistic, spread, process_sd):
    def submit(size, *volumes):
        flask = lab.add_item("flask", "1", flask_sheet(lab, size))
        return lab.submit(weigh(lab, flask, *grams(*volumes)))

    earlier = submit("1 L", 1000, 1000.3)
    form = {"name": "Flasks", "statistic": statistic, "procedure": "balance-one-point"}
    form |= {"unit": "ml", "smallest": "500 mL", "largest": "1 L"}
    client_of(lab.supervisor).post(reverse("chart-add"), form)
    chart = ControlChart.objects.get()
    first = chart.values.get()
    assert (first.sheet, first.runs, first.value) == (earlier, 2, pytest.approx(spread, abs=0.002))
    fill(lab, chart, [0.1] * 12, runs=2)
    assert fix(lab, chart).sd == pytest.approx(process_sd, rel=1e-5)
    submit("2 L", 2000, 2001)
    submit("500 mL", 500)
    submit("500 mL", 500, 500)
    submit("500 mL", 500, 500.6, 500.3)
    assert verdicts(chart) == ["warning", "pass", "fail"]


def test_each_mark_of_a_buret_gives_its_own_range(lab):
    chart = ControlChart.objects.create(
        name="Burets",
        statistic="range",
        procedure="balance-one-point",
        unit="µL",
        smallest="50 mL",
        largest="50 mL",
    )
    document = lab.example("glassware/buret")
    sheet = lab.submit(lab.draft(document, lab.add_item("buret", "1", document)))
    volumes = {}
    for run in sheet.outcome["runs"]:
        volumes.setdefault(run["mark"]["value"], []).append(1000 * run["volume"]["value"])
    expected = [max(own) - min(own) for _, own in sorted(volumes.items())]
    assert len(expected) == 3
    assert [value.value for value in chart.values.all()] == pytest.approx(expected)


def test_a_pour_into_the_check_standard_lands_on_its_chart(lab):
    add_weighing_equipment(lab)
    add_customers_vessels(lab)
    sheet = DataSheet.objects.get(procedure="double-substitution")
    measure = lab.add_item("test-measure", "CK", nominal="5 gal", customer=None)
    used = sheet.standard_uses.get(slot="check_standard.standard")
    Standard.objects.filter(pk=used.standard_id).update(item=measure)
    chart = ControlChart.objects.create(
        name="Pours",
        check_standard=measure,
        procedure=sheet.procedure,
        unit="gal",
        smallest="5 gal",
        largest="5 gal",
    )
    poured = lab.submit(sheet).outcome["results"]["check_volume"]
    assert (poured["unit"], poured["value"]) == ("gal", pytest.approx(chart.values.get().value))


def test_earlier_values_are_pasted_all_or_none(lab, client_of):
    chart, client = add_check_flask(lab, "1000 mL"), client_of(lab.supervisor)
    url = reverse("chart-values", args=[chart.pk])
    good = "2020-01-02\t1000.1\r\n\r\n2020-01-03; 1.0002 L\r\n2020-01-04,1000,30"
    bad = "\n2020-02-30 1000\n2020-03-01 5 g\n2999-01-01 1000\n1000.2"
    page = html.unescape(client.post(url, {"lines": good + bad}).text)
    for cause in (
        "5: 2020-02-30 is no day",
        "6: g is a unit of mass",
        "7: The year 2999",
        "8: Write a",
    ):
        assert f"Line {cause}" in page
    assert (chart.values.count(), "2020-01-03; 1.0002 L" in page) == (0, True)
    client.post(url, {"lines": good})
    assert [v.value for v in chart.values.all()] == pytest.approx([1000.1, 1000.2, 1000.3])
    assert "is on the chart already" in client.post(url, {"lines": good}).text


def test_a_mistyped_entry_is_judged_again_when_corrected(lab, chart, client_of):
    fill(lab, chart, [1010.0], first=20)
    value = chart.values.unanswered().get()
    form = {"text": "1000.1 mL", "date": value.date}
    client_of(lab.supervisor).post(reverse("chart-value-edit", args=[value.pk]), form)
    assert verdicts(chart) == ["pass"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"unit": "g"}, "This procedure gives a volume"),
        ({"unit": "furlong"}, "not a unit"),
        ({"largest": "1 mL"}, "This is less than 1 L"),
        ({"largest": "1 kg"}, "should be a volume too"),
        ({"accepted_value": "1 kg"}, "should be a volume"),
        ({"check_standard": ""}, "needs its check standard"),
        ({"procedure": "weight-calibration"}, "not for the item"),
    ],
)
def test_a_chart_that_could_not_work_is_refused(lab, client_of, change, cause):
    flask = lab.add_item("flask", "1", nominal="1 L", customer=None)
    form = {"name": "A", "statistic": "value", "check_standard": flask.pk, "unit": "mL"}
    form |= {"procedure": "balance-one-point", "smallest": "1 L", "largest": "1 L"}
    assert cause in client_of(lab.supervisor).post(reverse("chart-add"), form | change).text
    assert not ControlChart.objects.exists()


def test_a_point_of_the_plot_links_to_its_sheet(lab, chart, client_of):
    low, high = check(lab, chart, 999.8), check(lab, chart, 1000.4)
    page = client_of(lab.technician).get(chart.get_absolute_url()).text
    links = re.findall(r'href="([^"]+)" tabindex="-1">.*?cx="([\d.]+)%" cy="([\d.]+)%"', page)
    assert [url for url, *_ in links] == [low.get_absolute_url(), high.get_absolute_url()]
    svg = base64.b64decode(re.search(r'svg\+xml;base64,([^"]+)', page)[1]).decode()
    width, height = map(float, re.search(r'viewBox="0 0 (\S+) (\S+)"', svg).groups())
    marks = re.findall(r'<use [^>]* x="([\d.]+)" y="([\d.]+)"', svg)
    drawn = [(100 * float(x) / width, 100 * float(y) / height) for x, y in marks]
    for _, x, y in links:
        assert pytest.approx((float(x), float(y)), abs=0.02) in drawn
    assert float(links[1][2]) < float(links[0][2])
