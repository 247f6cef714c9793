import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import apps.standards.kind


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("instruments", "0001_initial"),
        ("records", "0002_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="WeightSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, unique=True)),
                (
                    "description",
                    models.CharField(blank=True, help_text="Maker, class, serial.", max_length=200),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Standard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(choices=apps.standards.kind.kind_choices, max_length=30)),
                (
                    "code",
                    models.CharField(
                        help_text="As sheets name it.",
                        max_length=40,
                        unique=True,
                        verbose_name="ID",
                    ),
                ),
                (
                    "nominal",
                    models.CharField(blank=True, max_length=100, verbose_name="nominal value"),
                ),
                ("maker", models.CharField(blank=True, max_length=100)),
                ("model", models.CharField(blank=True, max_length=100)),
                (
                    "serial",
                    models.CharField(blank=True, max_length=100, verbose_name="serial number"),
                ),
                (
                    "out_of_service",
                    models.CharField(
                        blank=True,
                        help_text="While a reason stands here, no sheet that uses this standard can be submitted.",
                        max_length=300,
                        verbose_name="out of service because",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
                (
                    "item",
                    models.OneToOneField(
                        blank=True,
                        help_text="An approved calibration of this item becomes the standard's certificate.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standard",
                        to="instruments.item",
                        verbose_name="calibrated here as",
                    ),
                ),
                (
                    "weight_set",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="weights",
                        to="standards.weightset",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=100, verbose_name="certificate number")),
                ("issuer", models.CharField(max_length=200, verbose_name="issued by")),
                ("date", models.DateField(verbose_name="date of calibration")),
                (
                    "due",
                    models.DateField(
                        help_text="The last day on which it may be used.", verbose_name="due date"
                    ),
                ),
                ("values", models.JSONField(default=dict)),
                (
                    "voided",
                    models.CharField(
                        blank=True,
                        help_text="With a reason here, no new sheet uses this certificate.",
                        max_length=300,
                        verbose_name="void because",
                    ),
                ),
                ("in_house", models.BooleanField(default=False, editable=False)),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="standards.standard",
                    ),
                ),
            ],
            options={
                "ordering": ["-date", "-id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="weightset",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="82e33d2573f7b3a5bce2df8aebd4d459f9f461b6",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_a9a2c",
                    table="standards_weightset",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="weightset",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="a4dd17da8617a4bd19007b724bfe0732986108d5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_6a753",
                    table="standards_weightset",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(("due__gte", models.F("date"))),
                name="due_after_calibration",
                violation_error_message="The due date is before the date of calibration.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'standards_standard', 'standard_id', '{}', '{}'); RETURN NULL;",
                    hash="27691d5056d99f627c22fdf500189d76b0ef9bcf",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_8946c",
                    table="standards_certificate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="96f30ddc8ad1444d09d71d90e6e6f7df10d7e18b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_279a4",
                    table="standards_certificate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standard",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="1b4e5b2ba92dd5ce68a2923c36ee67843cb31e7c",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_456f9",
                    table="standards_standard",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standard",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="b1ae3ecad744db682d5885920a38b1699d824e83",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_9c6ed",
                    table="standards_standard",
                    when="BEFORE",
                ),
            ),
        ),
    ]
