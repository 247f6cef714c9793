import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import apps.instruments.kinds


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0002_initial"),
        ("records", "0002_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Item",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(choices=apps.instruments.kinds.kind_choices, max_length=30),
                ),
                ("maker", models.CharField(blank=True, max_length=100)),
                ("model", models.CharField(blank=True, max_length=100)),
                ("serial", models.CharField(max_length=100, verbose_name="serial number")),
                ("property_number", models.CharField(blank=True, max_length=100)),
                ("nominal", models.CharField(max_length=100, verbose_name="nominal value")),
                ("material", models.CharField(blank=True, max_length=100)),
                (
                    "expansion",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="cubical coefficient of expansion"
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        choices=[("contain", "To contain"), ("deliver", "To deliver")],
                        max_length=10,
                    ),
                ),
                ("reference_temperature", models.CharField(blank=True, max_length=100)),
                (
                    "division",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="neck scale: one division"
                    ),
                ),
                (
                    "scale_range",
                    models.CharField(
                        blank=True,
                        help_text="As in −225 to +200 in³.",
                        max_length=100,
                        verbose_name="neck scale: range",
                    ),
                ),
                ("tolerance", models.CharField(blank=True, max_length=100)),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Only if the owner agreed to one. Without it, no due date is given.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="agreed interval in months",
                    ),
                ),
                (
                    "notes",
                    models.TextField(
                        blank=True, help_text="Customers do not see these.", max_length=2000
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave it empty for the laboratory's own equipment.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="accounts.customer",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("test_number", models.CharField(max_length=50, unique=True)),
                ("purchase_order", models.CharField(blank=True, max_length=100)),
                ("previous_test_number", models.CharField(blank=True, max_length=50)),
                ("received", models.DateField(verbose_name="date received")),
                ("shipped", models.DateField(blank=True, null=True, verbose_name="date shipped")),
                ("remarks", models.TextField(blank=True, max_length=2000)),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave it empty for the laboratory's own equipment.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="jobs",
                        to="accounts.customer",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="JobItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="condition on receipt"
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="job_lines",
                        to="instruments.item",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="instruments.job",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="job",
            name="items",
            field=models.ManyToManyField(
                related_name="jobs", through="instruments.JobItem", to="instruments.item"
            ),
        ),
        migrations.CreateModel(
            name="Photograph",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "caption",
                    models.CharField(help_text="As in “Identification plate”.", max_length=200),
                ),
                (
                    "on_report",
                    models.BooleanField(
                        default=True, verbose_name="print it on the item's reports"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="photographs",
                        to="instruments.item",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="photographs",
                        to="instruments.job",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="item",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="961ed54c30a87673b46137bd02a51a031f796495",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_d6e84",
                    table="instruments_item",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="item",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="ba9e2dc8162f4cf1b2b09f9f8bc82241c338adf9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7fc0b",
                    table="instruments_item",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="jobitem",
            constraint=models.UniqueConstraint(fields=("job", "item"), name="item_once_in_a_job"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="jobitem",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'instruments_job', 'job_id', '{}', '{}'); RETURN NULL;",
                    hash="723a83d83d563204adc473ccaff5d259b61ab0c9",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_72f06",
                    table="instruments_jobitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="jobitem",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="49395f93393863e3e847f27ad249d8e9e84594c8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_aed48",
                    table="instruments_jobitem",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.CheckConstraint(
                condition=models.Q(("shipped__gte", models.F("received"))),
                name="shipped_after_received",
                violation_error_message="The date shipped is before the date received.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="job",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="7c26c11e94194837f92b832890a592c81efdf5cc",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_93258",
                    table="instruments_job",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="job",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="888d014c64898dfa9739a87456d01e41e3d35710",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_fd252",
                    table="instruments_job",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="photograph",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'instruments_item', 'item_id', '{}', '{}'); RETURN NULL;",
                    hash="eba8af7e06f6fe12ccefe261db4cf6688cc03624",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_0bbd2",
                    table="instruments_photograph",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="photograph",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="6b632fcac4f461bb05847774a3641415b44b07bc",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_4ad02",
                    table="instruments_photograph",
                    when="BEFORE",
                ),
            ),
        ),
    ]
