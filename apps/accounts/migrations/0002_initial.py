import django.db.models.deletion
import django.db.models.functions.text
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("records", "0002_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="laboratory",
            name="logo",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="records.storedfile",
            ),
        ),
        migrations.AddConstraint(
            model_name="person",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Upper("username"),
                name="one_person_for_a_username",
                violation_error_message="Somebody has this user name already.",
            ),
        ),
        migrations.AddConstraint(
            model_name="person",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("customer__isnull", False), ("roles", ["customer"])),
                    models.Q(
                        ("customer__isnull", True),
                        models.Q(("roles__contains", ["customer"]), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="customers_are_not_staff",
                violation_error_message="A customer's login needs its customer and no other role. Staff have no customer.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="person",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{last_login}', '{password}'); RETURN NULL;",
                    hash="c91ad3ae7b4b13a394c4b57849983a73850095b1",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_87a6b",
                    table="accounts_person",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="person",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="64abb440186fd51ab48ad0af0207027a650758ed",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7db58",
                    table="accounts_person",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="laboratory",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="one_laboratory"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="laboratory",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="bd84aea68384f14695345fbb775d26649fb02658",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_532a6",
                    table="accounts_laboratory",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="laboratory",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="05b3eb289b4d2e8ea950f19fa4e99fe9215c01f4",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8a66f",
                    table="accounts_laboratory",
                    when="BEFORE",
                ),
            ),
        ),
    ]
