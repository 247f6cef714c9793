import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import apps.fieldwork.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("datasheets", "0001_initial"),
        ("instruments", "0002_search"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="InspectionDecision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("failed", models.JSONField(verbose_name="items that had failed")),
                (
                    "decision",
                    models.CharField(
                        choices=[("calibrate", "Calibrate it"), ("refuse", "Do not calibrate it")],
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(auto_now_add=True)),
                (
                    "inspection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="inspection_decisions",
                        to="datasheets.datasheet",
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
                "verbose_name": "decision on the inspection",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ItemTolerance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("tolerance", models.CharField(max_length=100)),
                ("origin", models.CharField(max_length=500)),
                (
                    "item",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tolerance_origin",
                        to="instruments.item",
                    ),
                ),
            ],
            options={
                "verbose_name": "source of the tolerance",
            },
        ),
        migrations.CreateModel(
            name="Tolerance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=apps.fieldwork.models.toleranced_kinds,
                        max_length=30,
                        verbose_name="kind of item",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        help_text="The handbook or standard, and its section.", max_length=200
                    ),
                ),
                ("edition", models.CharField(max_length=100)),
                (
                    "acceptance_base",
                    models.CharField(
                        blank=True,
                        help_text="As in 12.5 in³.",
                        max_length=100,
                        verbose_name="acceptance: fixed part",
                    ),
                ),
                (
                    "acceptance_proportional",
                    models.CharField(
                        blank=True,
                        help_text="As in 0.25 in³/gal or 0.2 %.",
                        max_length=100,
                        verbose_name="acceptance: part in proportion",
                    ),
                ),
                (
                    "maintenance_base",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="maintenance: fixed part"
                    ),
                ),
                (
                    "maintenance_proportional",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="maintenance: part in proportion"
                    ),
                ),
                (
                    "special_base",
                    models.CharField(
                        blank=True,
                        help_text="For slow flow. If blank, as at normal flow.",
                        max_length=100,
                        verbose_name="special: fixed part",
                    ),
                ),
                (
                    "special_proportional",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="special: part in proportion"
                    ),
                ),
                (
                    "nominal",
                    models.CharField(
                        blank=True,
                        help_text="For a vessel, as in 2000 mL.",
                        max_length=100,
                        verbose_name="only for this nominal volume",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
                (
                    "is_default",
                    models.BooleanField(
                        default=False, verbose_name="new meter tests start with it"
                    ),
                ),
                (
                    "retired",
                    models.BooleanField(default=False, verbose_name="retired: no longer offered"),
                ),
                ("confirmed_on", models.DateField(null=True)),
                ("shipped_as", models.CharField(blank=True, editable=False, max_length=50)),
                (
                    "confirmed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["retired", "kind", "id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="inspectiondecision",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e6b0a56eebd64c07791d3bfe23314c1760e4a4d1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_a55df",
                    table="fieldwork_inspectiondecision",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="inspectiondecision",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="88a0546c1fd709dba1a299e2640002ed875bf3f7",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7090f",
                    table="fieldwork_inspectiondecision",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="inspectiondecision",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'datasheets_datasheet', 'inspection_id', '{at}', '{}'); RETURN NULL;",
                    hash="8b80d4f378b4bc1b270f9cbd82182fffb9711663",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_49c8b",
                    table="fieldwork_inspectiondecision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="itemtolerance",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'instruments_item', 'item_id', '{}', '{}'); RETURN NULL;",
                    hash="b2bf14c4a9b9f97d2640dd6fac55e75a3a014470",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_19959",
                    table="fieldwork_itemtolerance",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="itemtolerance",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="82630698db0ca9186a21bc81cae841ab3c905fb0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d2146",
                    table="fieldwork_itemtolerance",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="tolerance",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_default", True)),
                fields=("kind",),
                name="one_default_tolerance",
            ),
        ),
        migrations.AddConstraint(
            model_name="tolerance",
            constraint=models.UniqueConstraint(
                condition=models.Q(("shipped_as", ""), _negated=True),
                fields=("shipped_as",),
                name="shipped_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tolerance",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="9e47125ca29194a0729c66c6e3f961d2de0311d9",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_ed136",
                    table="fieldwork_tolerance",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tolerance",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="e80fc546379a77c35eec80fb2ab1e5ea8e101c15",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_cec61",
                    table="fieldwork_tolerance",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tolerance",
            trigger=pgtrigger.compiler.Trigger(
                name="never_removed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="bb60b3839a4a2e9a63f3c573d4b57d20173fbfba",
                    operation="DELETE",
                    pgid="pgtrigger_never_removed_4091b",
                    table="fieldwork_tolerance",
                    when="BEFORE",
                ),
            ),
        ),
    ]
