from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.calculations.procedures.assurance.control_limits import Band, deviation_band, range_band
from apps.calculations.uncertainty.budget import whole_dof
from apps.calculations.values.rounding import significant, with_unit
from apps.datasheets.models import DataSheet, procedure_choices
from apps.instruments.models import Item
from apps.records.triggers import frozen, history, tracked

_UNDER_THE_CHART = ("assurance_controlchart", "chart_id")


class Statistic(models.TextChoices):
    VALUE = "value", "Values of a check standard"
    RANGE = "range", "Range of the runs"
    DEVIATION = "deviation", "Standard deviation of the runs"


class ControlChart(models.Model):
    """It guards the sheets of its procedure whose items are of its basis and size."""

    name = models.CharField(max_length=100, unique=True)
    statistic = models.CharField(
        "what it charts", max_length=10, choices=Statistic.choices, default=Statistic.VALUE
    )
    check_standard = models.ForeignKey(
        Item,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="control_charts",
        help_text="One of the laboratory's own items. A chart of the runs needs none.",
    )
    procedure = models.CharField(max_length=50, choices=procedure_choices)
    unit = models.CharField(max_length=20, blank=True, help_text="Of the results, as in mL.")
    quantity = models.CharField(
        "result to chart",
        max_length=200,
        blank=True,
        help_text="Empty for the main result. Otherwise, its heading in the item's history.",
    )
    smallest = models.CharField("guards items from", max_length=100)
    largest = models.CharField("guards items up to", max_length=100)
    basis = models.CharField(
        max_length=10,
        blank=True,
        choices=[("contain", "To contain"), ("deliver", "To deliver")],
        help_text="Empty to guard both.",
    )
    accepted_value = models.CharField(max_length=100, blank=True)
    accepted_uncertainty = models.CharField("its standard uncertainty", max_length=100, blank=True)
    retired = models.CharField(
        "retired because",
        max_length=300,
        blank=True,
        help_text="With a reason here, the chart takes no values and guards no sheets.",
    )

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(statistic="value", check_standard__isnull=False)
                | ~models.Q(statistic="value") & models.Q(check_standard__isnull=True),
                name="values_are_of_a_check_standard",
                violation_error_message="A chart of values needs its check standard. "
                "A chart of the runs has none.",
            )
        ]
        triggers = tracked()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("chart", args=[self.pk])

    @property
    def is_of_spread(self) -> bool:
        return self.statistic != Statistic.VALUE

    @property
    def current_limits(self) -> "Limits | None":
        """It uses a prefetch."""
        return next(iter(self.limits.all()), None)

    @property
    def sizes(self) -> str:
        return " to ".join(dict.fromkeys((self.smallest, self.largest)))


class Limits(models.Model):
    """What a supervisor fixed from a baseline. Numbers are in the chart's unit."""

    chart = models.ForeignKey(ControlChart, models.PROTECT, related_name="limits")
    first = models.DateField("baseline from")
    last = models.DateField("baseline to")
    baseline = models.JSONField()  # the values as they were, so that the limits can be checked
    mean = models.FloatField()
    sd = models.FloatField("standard deviation of the process")
    dof = models.FloatField("degrees of freedom")
    fixed_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    fixed_on = models.DateField()
    reason = models.CharField(max_length=500, blank=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = verbose_name_plural = "limits"
        triggers = [*frozen(), history(under=_UNDER_THE_CHART, ignore=["baseline"])]

    def band(self, runs: int | None) -> Band:
        if not self.chart.is_of_spread:
            return Band(self.mean, self.sd)
        assert runs, "a spread is of some number of runs"
        band_of = range_band if self.chart.statistic == Statistic.RANGE else deviation_band
        return band_of(self.sd, runs)

    @property
    def sd_text(self) -> str:
        return with_unit(significant(self.sd, 3), self.chart.unit)

    @property
    def whole_dof(self) -> int:
        return whole_dof(self.dof)

    @property
    def citation(self) -> str:
        return f"{self.chart}, limits of {self.fixed_on}"


class CorrectiveAction(models.Model):
    chart = models.ForeignKey(ControlChart, models.PROTECT, related_name="actions")
    cause = models.TextField(max_length=2000)
    action = models.TextField("action taken", max_length=2000)
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    date = models.DateField()

    class Meta:
        ordering = ["-id"]
        triggers = [*frozen(), history(under=_UNDER_THE_CHART)]


class ChartValueQuerySet(models.QuerySet["ChartValue"]):
    def counted(self) -> "ChartValueQuerySet":
        return self.filter(excluded="")

    def unanswered(self) -> "ChartValueQuerySet":
        """Those that keep their chart out of control. Excluding one does not answer it."""
        return self.filter(verdict="fail", action=None)


class ChartValue(models.Model):
    """A point, in the chart's unit: from a submitted sheet, or entered from earlier records."""

    chart = models.ForeignKey(ControlChart, models.PROTECT, related_name="values")
    date = models.DateField()
    value = models.FloatField()
    runs = models.PositiveSmallIntegerField("number of runs", null=True, blank=True)
    sheet = models.ForeignKey(DataSheet, models.PROTECT, null=True, related_name="chart_values")
    note = models.CharField(max_length=300, blank=True)
    excluded = models.CharField(
        "excluded because",
        max_length=300,
        blank=True,
        help_text="With a reason here, the value is shown and stays out of baselines and tests.",
    )
    # The limits that judged it. Renewing them changes no verdict.
    limits = models.ForeignKey(Limits, models.PROTECT, null=True, related_name="judged")
    verdict = models.CharField(max_length=10, blank=True)
    action = models.ForeignKey(CorrectiveAction, models.PROTECT, null=True, related_name="values")

    objects = ChartValueQuerySet.as_manager()

    class Meta:
        ordering = ["date", "id"]
        indexes = [
            models.Index(fields=["chart", "date"]),
            models.Index(
                fields=["chart"],
                condition=models.Q(verdict="fail", action=None),
                name="unanswered_chart_values",
            ),
        ]
        triggers = tracked(under=_UNDER_THE_CHART)

    def __str__(self) -> str:
        return f"the value of {self.date}"

    def get_absolute_url(self) -> str:
        return reverse("chart", args=[self.chart_id])


class CheckLink(models.Model):
    """A measurement of a check standard, and a sheet that it guards."""

    chart = models.ForeignKey(ControlChart, models.PROTECT, related_name="links")
    measurement = models.ForeignKey(DataSheet, models.PROTECT, related_name="guard_links")
    guarded = models.ForeignKey(DataSheet, models.PROTECT, related_name="check_links")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["chart", "measurement", "guarded"], name="linked_once")
        ]
        triggers = [*frozen(), history(under=("datasheets_datasheet", "guarded_id"))]
