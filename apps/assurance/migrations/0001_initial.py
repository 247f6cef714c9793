import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import apps.datasheets.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0003_second_factor"),
        ("datasheets", "0001_initial"),
        ("instruments", "0001_initial"),
        ("reports", "0001_initial"),
        ("standards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Validation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("run_by", models.CharField(blank=True, max_length=150)),
                ("software", models.JSONField()),
                ("examples", models.JSONField()),
                ("reports", models.PositiveIntegerField(verbose_name="reports replayed")),
                ("difference_count", models.PositiveIntegerField(verbose_name="differences")),
                ("differences", models.JSONField()),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ControlChart",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, unique=True)),
                (
                    "statistic",
                    models.CharField(
                        choices=[
                            ("value", "Values of a check standard"),
                            ("range", "Range of the runs"),
                            ("deviation", "Standard deviation of the runs"),
                        ],
                        default="value",
                        max_length=10,
                        verbose_name="what it charts",
                    ),
                ),
                (
                    "procedure",
                    models.CharField(
                        choices=apps.datasheets.models.procedure_choices, max_length=50
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, help_text="Of the results, as in mL.", max_length=20
                    ),
                ),
                (
                    "quantity",
                    models.CharField(
                        blank=True,
                        help_text="Empty for the main result. Otherwise, its heading in the item's history.",
                        max_length=200,
                        verbose_name="result to chart",
                    ),
                ),
                ("smallest", models.CharField(max_length=100, verbose_name="guards items from")),
                ("largest", models.CharField(max_length=100, verbose_name="guards items up to")),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        choices=[("contain", "To contain"), ("deliver", "To deliver")],
                        help_text="Empty to guard both.",
                        max_length=10,
                    ),
                ),
                ("accepted_value", models.CharField(blank=True, max_length=100)),
                (
                    "accepted_uncertainty",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="its standard uncertainty"
                    ),
                ),
                (
                    "retired",
                    models.CharField(
                        blank=True,
                        help_text="With a reason here, the chart takes no values and guards no sheets.",
                        max_length=300,
                        verbose_name="retired because",
                    ),
                ),
                (
                    "check_standard",
                    models.ForeignKey(
                        blank=True,
                        help_text="One of the laboratory's own items. A chart of the runs needs none.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="control_charts",
                        to="instruments.item",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="CheckLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "guarded",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="check_links",
                        to="datasheets.datasheet",
                    ),
                ),
                (
                    "measurement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="guard_links",
                        to="datasheets.datasheet",
                    ),
                ),
                (
                    "chart",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="assurance.controlchart",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="CorrectiveAction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cause", models.TextField(max_length=2000)),
                ("action", models.TextField(max_length=2000, verbose_name="action taken")),
                ("date", models.DateField()),
                (
                    "chart",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="actions",
                        to="assurance.controlchart",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="EarlierResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date of calibration")),
                ("value", models.CharField(max_length=100, verbose_name="result")),
                ("expanded_uncertainty", models.CharField(blank=True, max_length=100)),
                (
                    "laboratory",
                    models.CharField(blank=True, help_text="Empty for this one.", max_length=200),
                ),
                (
                    "reference",
                    models.CharField(blank=True, max_length=100, verbose_name="report number"),
                ),
                (
                    "quantity",
                    models.CharField(
                        blank=True,
                        help_text="Empty for the item's main result, on its own basis and reference temperature.",
                        max_length=200,
                        verbose_name="result of",
                    ),
                ),
                (
                    "voided",
                    models.CharField(
                        blank=True,
                        help_text="With a reason here, it leaves the history and sets no due date.",
                        max_length=300,
                        verbose_name="void because",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.customer",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="earlier_results",
                        to="instruments.item",
                    ),
                ),
            ],
            options={
                "ordering": ["-date", "-id"],
            },
        ),
        migrations.CreateModel(
            name="ImpactAnalysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("as_found", models.JSONField()),
                ("first", models.DateField(verbose_name="first day of the period")),
                ("last", models.DateField(verbose_name="last day of the period")),
                ("remarks", models.TextField(blank=True, max_length=2000)),
                ("started_at", models.DateTimeField(auto_now_add=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("reached", models.BigIntegerField(default=0)),
                ("corrected", models.JSONField(default=dict)),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="impact_analyses",
                        to="standards.standard",
                    ),
                ),
                (
                    "started_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "impact analyses",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="AffectedReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("through", models.TextField(blank=True)),
                ("shifts", models.JSONField()),
                ("flips", models.JSONField()),
                ("remark", models.TextField(blank=True)),
                ("share", models.FloatField(null=True)),
                ("rank", models.PositiveSmallIntegerField()),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="reports.report",
                    ),
                ),
                (
                    "analysis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="affected",
                        to="assurance.impactanalysis",
                    ),
                ),
            ],
            options={
                "ordering": [
                    "rank",
                    models.OrderBy(models.F("share"), descending=True, nulls_last=True),
                    "report_id",
                ],
            },
        ),
        migrations.CreateModel(
            name="Limits",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first", models.DateField(verbose_name="baseline from")),
                ("last", models.DateField(verbose_name="baseline to")),
                ("baseline", models.JSONField()),
                ("mean", models.FloatField()),
                ("sd", models.FloatField(verbose_name="standard deviation of the process")),
                ("dof", models.FloatField(verbose_name="degrees of freedom")),
                ("fixed_on", models.DateField()),
                ("reason", models.CharField(blank=True, max_length=500)),
                (
                    "chart",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="limits",
                        to="assurance.controlchart",
                    ),
                ),
                (
                    "fixed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "limits",
                "verbose_name_plural": "limits",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ChartValue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                ("value", models.FloatField()),
                (
                    "runs",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="number of runs"
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=300)),
                (
                    "excluded",
                    models.CharField(
                        blank=True,
                        help_text="With a reason here, the value is shown and stays out of baselines and tests.",
                        max_length=300,
                        verbose_name="excluded because",
                    ),
                ),
                ("verdict", models.CharField(blank=True, max_length=10)),
                (
                    "sheet",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="chart_values",
                        to="datasheets.datasheet",
                    ),
                ),
                (
                    "chart",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="assurance.controlchart",
                    ),
                ),
                (
                    "action",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="assurance.correctiveaction",
                    ),
                ),
                (
                    "limits",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="judged",
                        to="assurance.limits",
                    ),
                ),
            ],
            options={
                "ordering": ["date", "id"],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.CharField(max_length=40)),
                ("due", models.DateField()),
                ("sent_on", models.DateField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("subject", "due"), name="reminded_once")
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reminder",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2427f6d1d24e8b22106132a521cc23c86c3becfb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_0ecc2",
                    table="assurance_reminder",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reminder",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="be90dd065c1fe7c25aaeada4bfff788d8c8fe346",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_eed51",
                    table="assurance_reminder",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="validation",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="608d2a3d15be1e8bbfe6ac80bd343ba55e785917",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_46ca8",
                    table="assurance_validation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="validation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="7fa2b11cbb8e0419885bc88fa74be989164aa0b1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ee9d0",
                    table="assurance_validation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="controlchart",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("check_standard__isnull", False), ("statistic", "value")),
                    models.Q(
                        models.Q(("statistic", "value"), _negated=True),
                        ("check_standard__isnull", True),
                    ),
                    _connector="OR",
                ),
                name="values_are_of_a_check_standard",
                violation_error_message="A chart of values needs its check standard. A chart of the runs has none.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="controlchart",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="f848b5f41976ed9886884b4efa9805420c77e81a",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_e84c2",
                    table="assurance_controlchart",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="controlchart",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="4329efb5ee3f7756a2327df014b1baf02cf16407",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_5842e",
                    table="assurance_controlchart",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="checklink",
            constraint=models.UniqueConstraint(
                fields=("chart", "measurement", "guarded"), name="linked_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="checklink",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ba89de8eebae57af6cb5dbbd7e3637ad9938dcba",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_659a3",
                    table="assurance_checklink",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="checklink",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="b67d294a47879a9f9cad2f96bb7f38a9041a1e7f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_5d7fa",
                    table="assurance_checklink",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="checklink",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'datasheets_datasheet', 'guarded_id', '{}', '{}'); RETURN NULL;",
                    hash="820aeefe83f34c2a3a8f5c862fbfba0fd4a4a545",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_89852",
                    table="assurance_checklink",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correctiveaction",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9b05ec17a58be62105e7de89907aea4cf2889438",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_fd42f",
                    table="assurance_correctiveaction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correctiveaction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="3d24b25c135852589e19befc1887a72d23955654",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d8c42",
                    table="assurance_correctiveaction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correctiveaction",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'assurance_controlchart', 'chart_id', '{}', '{}'); RETURN NULL;",
                    hash="6834acd0744099eb733ffbeead8b7a5da65aa102",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_956ee",
                    table="assurance_correctiveaction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="earlierresult",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'instruments_item', 'item_id', '{}', '{}'); RETURN NULL;",
                    hash="53b0152f79c3d7db7aa96bfedcb411761623b931",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_115db",
                    table="assurance_earlierresult",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="earlierresult",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="a943011686951d3b9a73dd26f75095775607d92c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_27d62",
                    table="assurance_earlierresult",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="impactanalysis",
            constraint=models.CheckConstraint(
                condition=models.Q(("last__gte", models.F("first"))),
                name="impact_period_in_order",
                violation_error_message="The period ends before it begins.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="impactanalysis",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{reached,corrected}', '{}'); RETURN NULL;",
                    hash="3ff0d747b74611e06e128bf66c2ce255bba96c0d",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_ed8da",
                    table="assurance_impactanalysis",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="impactanalysis",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="58a59e0f860748771b8104dab4109a8080ba2125",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e08c3",
                    table="assurance_impactanalysis",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="affectedreport",
            constraint=models.UniqueConstraint(fields=("analysis", "report"), name="analysed_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="affectedreport",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0f43ac0c16d4645358d54170952cd0c315e647b3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_e6fb0",
                    table="assurance_affectedreport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="affectedreport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="61e0f60b7539cf2bcb84c2df51d3ec5e5c6d7098",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8a838",
                    table="assurance_affectedreport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="limits",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="1e195d987a3b639fb40703a08eb9af4e75477684",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_aa760",
                    table="assurance_limits",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="limits",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="b8609ad192dedd4791979477c9799feed8e25c95",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_0b15b",
                    table="assurance_limits",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="limits",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'assurance_controlchart', 'chart_id', '{baseline}', '{}'); RETURN NULL;",
                    hash="27d82b203cfd51e126bc6d82ccd319118dc1ac1d",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_2c311",
                    table="assurance_limits",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="chartvalue",
            index=models.Index(fields=["chart", "date"], name="assurance_c_chart_i_eb2627_idx"),
        ),
        migrations.AddIndex(
            model_name="chartvalue",
            index=models.Index(
                condition=models.Q(("action", None), ("verdict", "fail")),
                fields=["chart"],
                name="unanswered_chart_values",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chartvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'assurance_controlchart', 'chart_id', '{}', '{}'); RETURN NULL;",
                    hash="35e93b96832fc6ad0c6259fc93cf55145eb447d5",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_0d411",
                    table="assurance_chartvalue",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chartvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="b1754d9492858c89e8911563289994f5e5de95e4",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_66112",
                    table="assurance_chartvalue",
                    when="BEFORE",
                ),
            ),
        ),
    ]
