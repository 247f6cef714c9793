import django.contrib.postgres.fields
import django.contrib.postgres.functions
import django.contrib.postgres.indexes
import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import apps.datasheets.models
import apps.records.search


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_second_factor"),
        ("datasheets", "0001_initial"),
        ("instruments", "0002_search"),
        ("records", "0003_trigram_function"),
        ("reports", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Amendment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                (
                    "progress",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("issued", "Issued"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("opened_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Capability",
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
                ("lowest", models.CharField(max_length=100, verbose_name="from")),
                ("highest", models.CharField(max_length=100, verbose_name="to")),
                (
                    "fixed_part",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="least U, fixed part"
                    ),
                ),
                (
                    "relative_part",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="least U, relative part"
                    ),
                ),
            ],
            options={
                "verbose_name": "line of the scope",
                "verbose_name_plural": "lines of the scope",
                "ordering": ["procedure", "id"],
            },
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ItemReporting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "appendix",
                    models.BooleanField(
                        default=False,
                        verbose_name="add an appendix with all readings and the uncertainty budget",
                    ),
                ),
                (
                    "supplied",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=30),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="supplied by the customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "report options",
                "verbose_name_plural": "report options",
            },
        ),
        migrations.CreateModel(
            name="ReportSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "paper",
                    models.CharField(
                        choices=[("Letter", "Letter"), ("A4", "A4")],
                        default="Letter",
                        max_length=6,
                        verbose_name="paper size",
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        blank=True,
                        help_text="Two letters, as in US. The digital certificate names it.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z]{2}\\Z", "Use the two letters of ISO 3166: US, DE."
                            )
                        ],
                    ),
                ),
                (
                    "statements",
                    models.TextField(
                        default="The results apply only to the item described, as it was at the time of the test.\nThis report may be reproduced only in full, unless the laboratory agrees in writing.",
                        help_text="They close each report. One statement on a line.",
                        max_length=4000,
                    ),
                ),
                (
                    "traceability",
                    models.TextField(
                        default="The results are traceable to the International System of Units (SI) through the certificates of these standards.",
                        help_text="It stands above the standards used, if all of them have a certificate.",
                        max_length=1000,
                        verbose_name="statement of traceability",
                    ),
                ),
                (
                    "accreditation",
                    models.TextField(
                        blank=True,
                        help_text="The body and your number with it. Printed only within the scope.",
                        max_length=300,
                        verbose_name="statement of accreditation",
                    ),
                ),
            ],
            options={
                "verbose_name": "report settings",
                "verbose_name_plural": "report settings",
            },
        ),
        migrations.CreateModel(
            name="SigningKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.TextField()),
                (
                    "fingerprint",
                    models.CharField(max_length=64, verbose_name="SHA-256 fingerprint"),
                ),
                ("valid_from", models.DateTimeField()),
                ("valid_until", models.DateTimeField()),
                ("made_here", models.BooleanField()),
                ("added_at", models.DateTimeField(auto_now_add=True)),
                ("certificates", models.TextField()),
                ("private_key", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="report",
            name="history",
        ),
        migrations.AddField(
            model_name="report",
            name="replaces",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="replacement",
                to="reports.report",
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="revision",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="report",
            name="token",
            field=models.UUIDField(
                db_default=django.contrib.postgres.functions.RandomUUID(), unique=True
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="xml",
            field=models.BinaryField(default=bytes),
        ),
        migrations.AddIndex(
            model_name="report",
            index=django.contrib.postgres.indexes.GinIndex(
                apps.records.search.Trigrams(
                    "number", "item_name", "customer_name", "job_references"
                ),
                fastupdate=False,
                name="report_search",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="report",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{pdf,xml,content,token}', '{}'); RETURN NULL;",
                    hash="3909d486d107b7623b6ca62ab730335a43d79814",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_000a6",
                    table="reports_report",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="amendment",
            name="opened_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="amendment",
            name="report",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="amendments",
                to="reports.report",
            ),
        ),
        migrations.AddField(
            model_name="amendment",
            name="submitted_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="capability",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="eed0e4866be297f327714f3c3a84ce925423565c",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_8e61d",
                    table="reports_capability",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="capability",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="a573ec912e82e3abcbb9f7bba33094693644a275",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_3f075",
                    table="reports_capability",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="amendment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="reports.amendment",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="original",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="datasheets.datasheet",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="sheet",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="correction",
                to="datasheets.datasheet",
            ),
        ),
        migrations.AddField(
            model_name="itemreporting",
            name="item",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reporting",
                to="instruments.item",
            ),
        ),
        migrations.AddField(
            model_name="reportsettings",
            name="mark",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="records.storedfile",
                verbose_name="accreditation mark",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="signingkey",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{private_key,certificates,added_at}', '{}'); RETURN NULL;",
                    hash="d6c62d26c7a997fc7854672582940030947bbd95",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_28db6",
                    table="reports_signingkey",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="signingkey",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="4933cb6ef132ca83bf3e60358a45f53f4bbf01f8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_45113",
                    table="reports_signingkey",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="report",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="withdrawal",
                to="reports.report",
            ),
        ),
        migrations.AddConstraint(
            model_name="amendment",
            constraint=models.UniqueConstraint(
                condition=models.Q(("progress", "open")),
                fields=("report",),
                name="one_open_amendment",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendment",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'reports_report', 'report_id', '{opened_at}', '{}'); RETURN NULL;",
                    hash="2834f6c9e004a3d64ddeb1e94972e4abb70ff72d",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_ff165",
                    table="reports_amendment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendment",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="86ba907dd1580cc4a369350c669f5e5432f55e85",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_5805b",
                    table="reports_amendment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="954511b94492ab52f11808fc65b01e7863b8ef5b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_2d657",
                    table="reports_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="ab01ab91e318aad4be0b530ea4c8ae381c764324",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_f0dec",
                    table="reports_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="itemreporting",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'instruments_item', 'item_id', '{}', '{}'); RETURN NULL;",
                    hash="b9d4174f3aeba89239f1e2ab725f346e4d96a96e",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_dc731",
                    table="reports_itemreporting",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="itemreporting",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="84c8af2524432e495ee5cb99245d196112792288",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_c2ddb",
                    table="reports_itemreporting",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reportsettings",
            constraint=models.CheckConstraint(
                condition=models.Q(("id", 1)), name="one_report_settings"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportsettings",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="d4b14039e3389657a39ec080c5e06099bc1c0721",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_5530b",
                    table="reports_reportsettings",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportsettings",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="7261c49692acabbad1d47fa9a653d390539f7387",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e6021",
                    table="reports_reportsettings",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="withdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="429f48614c896dedf364a509946341f41b505afc",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_2855f",
                    table="reports_withdrawal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="withdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="5fe0b4b30f5f7a0ca218f7099652596ec3e3aec1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d66d5",
                    table="reports_withdrawal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="withdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), 'reports_report', 'report_id', '{at}', '{}'); RETURN NULL;",
                    hash="811146b20cd2062821c186752fb3134f6fe3788e",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_55a82",
                    table="reports_withdrawal",
                    when="AFTER",
                ),
            ),
        ),
    ]
