"""Two years of control charts. All values are simulated."""

import random
import statistics
from collections.abc import Iterable
from typing import Any

from apps.assurance.charts import charting, guarding
from apps.assurance.models import ChartValue, ControlChart, Statistic
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.records.history import acting_as

from ..sample_lab import SampleLab
from .budgets import completed

_NOTE = "Sample data"


def flask_sheet(lab: SampleLab, nominal: str, *waters: float) -> dict[str, Any]:
    """SOP 14's example with other loads of water, in grams."""
    sheet = completed(lab.example("glassware/sop14-as-printed"))
    first = sheet["runs"][0]
    runs = [first | {"empty": "400.000 g", "filled": f"{400 + water:.3f} g"} for water in waters]
    return sheet | {"instrument": sheet["instrument"] | {"nominal_volume": nominal}, "runs": runs}


def add_check_flask(lab: SampleLab, size: str, **fields: Any) -> ControlChart:
    serial = f"CK-{size.replace(' ', '')}"
    flask = lab.add_item("flask", serial, flask_sheet(lab, size), customer=None, interval_months=6)
    return ControlChart.objects.create(
        name=f"Check flask, {size}",
        check_standard=flask,
        procedure="balance-one-point",
        unit="mL",
        smallest=size,
        largest=size,
        basis="contain",
        **fields,
    )


def weigh(
    lab: SampleLab, item: Item, *waters: float, job: Job | None = None, days_ago: int = 2
) -> DataSheet:
    """A draft that takes s_p from its chart, as a sheet started on a page does."""
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    document = flask_sheet(lab, item.nominal, *waters)
    entries = {"instrument.tolerance": item.tolerance}
    started = DataSheet(pk=0, procedure=document["procedure"], item=item)
    guarding.take_process_deviation(started, entries)
    return lab.draft(document, item, job, picks=picks, days_ago=days_ago, entries=entries)


def _enter(
    lab: SampleLab,
    chart: ControlChart,
    values: Iterable[tuple[int, float]],
    runs: int | None = None,
) -> None:
    limits = chart.current_limits
    ChartValue.objects.bulk_create(
        charting.judge(
            ChartValue(
                chart=chart, date=lab.days_ago(ago), value=round(value, 3), runs=runs, note=_NOTE
            ),
            limits,
        )
        for ago, value in values
    )


def _fix(lab: SampleLab, chart: ControlChart, first: int, last: int, reason: str = "") -> None:
    period = lab.days_ago(first), lab.days_ago(last)
    charting.fix_limits(chart, lab.supervisor, *period, reason, today=lab.days_ago(last - 1))


def _scatter(seed: int, count: int, mean: float, sd: float) -> list[float]:
    """Normal values in a random order, with just this mean and standard deviation."""
    scores = [statistics.NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)]
    random.Random(seed).shuffle(scores)
    scale = sd / statistics.stdev(scores)
    return [mean + scale * score for score in scores]


def _add_chart_in_control(lab: SampleLab) -> None:
    """Its renewed limits give the s_p of SOP 14's example: 0.042 mL, 216 degrees of freedom."""
    accepted = {"accepted_value": "2000.715 mL", "accepted_uncertainty": "0.015 mL"}
    chart = add_check_flask(lab, "2000 mL", **accepted)
    values = list(zip(range(730, 79, -3), _scatter(3, 217, 2000.71, 0.042), strict=True))
    _enter(lab, chart, values[:24])
    _fix(lab, chart, 730, values[23][0])
    _enter(lab, chart, [*values[24:], (401, 2000.49)])
    charting.record_action(
        chart,
        lab.supervisor,
        list(chart.values.unanswered().values_list("pk", flat=True)),
        "Sample: the flask was not dry when it was weighed empty.",
        "Dried it overnight and measured again. The day's customer work was repeated.",
        exclude=True,
        today=lab.days_ago(400),
    )
    _fix(lab, chart, 730, 80, "Sample: the yearly review, with all values so far.")
    _enter(lab, chart, zip(range(75, 10, -5), _scatter(5, 13, 2000.715, 0.036), strict=True))
    assert chart.check_standard
    lab.issue(weigh(lab, chart.check_standard, 1993.99, 1993.96, days_ago=6))


def _add_chart_out_of_control(lab: SampleLab) -> None:
    """A drift shows as a trend, and then as a failed check that holds a customer's sheet."""
    accepted = {"accepted_value": "1000.120 mL", "accepted_uncertainty": "0.005 mL"}
    chart = add_check_flask(lab, "1000 mL", **accepted)
    steady = list(zip(range(720, 140, -20), _scatter(2, 29, 1000.12, 0.02), strict=True))
    _enter(lab, chart, steady[:16])
    _fix(lab, chart, 720, steady[15][0])
    rising = [(140 - 20 * step, 1000.122 + 0.007 * step) for step in range(7)]
    _enter(lab, chart, [*steady[16:], *rising])
    flask = lab.add_item("flask", "F-1000-31", flask_sheet(lab, "1000 mL"), tolerance="0.40 mL")
    work = weigh(lab, flask, 996.72, 996.75, job=lab.add_job(flask))
    assert chart.check_standard
    check = weigh(lab, chart.check_standard, 996.83, 996.85)
    guarding.link_check(chart, check, work, lab.technician)
    lab.submit(work, "Sample data.")
    lab.submit(check, "Sample data.")


def _add_range_chart(lab: SampleLab) -> None:
    chart = ControlChart.objects.create(
        name="Range of two runs, 5 gal measures",
        statistic=Statistic.RANGE,
        procedure="volume-transfer",
        unit="in³",
        smallest="5 gal",
        largest="5 gal",
    )
    ranges = [abs(difference) for difference in _scatter(4, 48, 0.01, 0.14)]
    values = list(zip(range(725, 5, -15), ranges, strict=True))
    _enter(lab, chart, values[:24], runs=2)
    _fix(lab, chart, 725, values[23][0])
    _enter(lab, chart, values[24:], runs=2)


def add_control_charts(lab: SampleLab) -> None:
    with acting_as(lab.supervisor):
        _add_chart_in_control(lab)
        _add_chart_out_of_control(lab)
        _add_range_chart(lab)


SAMPLES = [(90, add_control_charts)]
