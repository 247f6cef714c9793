import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import apps.datasheets.models
import apps.records.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("instruments", "0001_initial"),
        ("standards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DataSheet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "procedure",
                    models.CharField(
                        choices=apps.datasheets.models.procedure_choices, max_length=50
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("approved", "Approved"),
                            ("discarded", "Discarded"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("entries", models.JSONField(default=dict)),
                ("decimal_mark", models.CharField(default=".", max_length=1)),
                ("test_date", models.DateField(null=True, verbose_name="date of test")),
                ("version", models.PositiveIntegerField(default=1)),
                ("saved_by_tab", models.CharField(blank=True, max_length=40)),
                ("saved_sequence", models.PositiveIntegerField(default=0)),
                ("updated_at", models.DateTimeField(auto_now=True, verbose_name="last change")),
                ("submitted_at", models.DateTimeField(null=True)),
                ("document", apps.records.columns.DocumentField(null=True)),
                ("outcome", apps.records.columns.DocumentField(null=True)),
                ("findings", apps.records.columns.DocumentField(null=True)),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sheets",
                        to="instruments.item",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sheets",
                        to="instruments.job",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        null=True,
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
            name="Editor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="datasheets.datasheet",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="datasheet",
            name="editors",
            field=models.ManyToManyField(
                related_name="edited_sheets",
                through="datasheets.Editor",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.CreateModel(
            name="SheetNote",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("event", models.CharField(max_length=100)),
                ("comment", models.TextField(blank=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notes",
                        to="datasheets.datasheet",
                    ),
                ),
            ],
            options={
                "verbose_name": "note",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="StandardUse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slot", models.CharField(max_length=200)),
                ("purpose", models.CharField(max_length=200)),
                ("values", models.JSONField(default=dict)),
                ("paths", models.JSONField(default=dict)),
                (
                    "certificate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="standards.certificate",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standard_uses",
                        to="datasheets.datasheet",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="standards.standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "use of a standard",
                "ordering": ["id"],
            },
        ),
        migrations.AddConstraint(
            model_name="editor",
            constraint=models.UniqueConstraint(fields=("sheet", "person"), name="editor_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="editor",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="23c6783e6f200a55039c1188b7e2d2065f5439bb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_4467b",
                    table="datasheets_editor",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="editor",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="c1d5bf4ad5f36a4085048075c071a7668430f77e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_5ca32",
                    table="datasheets_editor",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="datasheet",
            index=models.Index(fields=["state", "-id"], name="datasheets__state_414181_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datasheet",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{version,saved_by_tab,saved_sequence,updated_at,test_date,document,outcome,findings}', '{}'); RETURN NULL;",
                    hash="45fd2c99f2ccf2a340840500a4a636e5eae2fa9c",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_792ca",
                    table="datasheets_datasheet",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datasheet",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="87f579c3bfb287576b3e35003daadc2352218d4d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_45b0c",
                    table="datasheets_datasheet",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datasheet",
            trigger=pgtrigger.compiler.Trigger(
                name="locked_once_submitted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.state = 'approved' OR OLD.state = 'submitted' AND (OLD.entries <> NEW.entries OR OLD.item_id <> NEW.item_id OR NEW.state <> 'draft' AND (OLD.document, OLD.outcome, OLD.findings) IS DISTINCT FROM (NEW.document, NEW.outcome, NEW.findings)))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="d714a0a96ac2aa6488e854af969807f6dff6a320",
                    operation="UPDATE",
                    pgid="pgtrigger_locked_once_submitted_1254d",
                    table="datasheets_datasheet",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datasheet",
            trigger=pgtrigger.compiler.Trigger(
                name="never_removed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="cf230bb4f32f9762d512cfda14bb6caeed211a29",
                    operation="DELETE",
                    pgid="pgtrigger_never_removed_19981",
                    table="datasheets_datasheet",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sheetnote",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="649002fc74cadd56496375b2406fe2d72f7b7997",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_8b8d1",
                    table="datasheets_sheetnote",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sheetnote",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="305dc20102918147a23e402e30c69ca59f68daab",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_62358",
                    table="datasheets_sheetnote",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sheetnote",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'datasheets_datasheet', 'sheet_id', '{at}', '{}'); RETURN NULL;",
                    hash="3e5d72a9943ca93f8d031aa05d6d6f99021c5c28",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_4bffd",
                    table="datasheets_sheetnote",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="standarduse",
            constraint=models.UniqueConstraint(fields=("sheet", "slot"), name="one_use_in_a_slot"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standarduse",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'datasheets_datasheet', 'sheet_id', '{values,paths}', '{}'); RETURN NULL;",
                    hash="3bf1196f7f32023269420dfb74ee50c1a8a7f6f4",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_2f44b",
                    table="datasheets_standarduse",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standarduse",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="d4c2c61079acadf8e7726e01753a77a3006ffb21",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_139e0",
                    table="datasheets_standarduse",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standarduse",
            trigger=pgtrigger.compiler.Trigger(
                name="locked_with_its_sheet",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF EXISTS (SELECT FROM datasheets_datasheet WHERE state <> 'draft' AND id IN (OLD.sheet_id, NEW.sheet_id)) THEN RAISE EXCEPTION 'The standards of a submitted sheet cannot change'; END IF; RETURN coalesce(NEW, OLD);",
                    hash="2bdcc223d0b34e474c47799148c116cdd8feb8ca",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_locked_with_its_sheet_983f7",
                    table="datasheets_standarduse",
                    when="BEFORE",
                ),
            ),
        ),
    ]
