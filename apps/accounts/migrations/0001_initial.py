import django.contrib.auth.validators
import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Customer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True)),
                ("address", models.TextField(blank=True, max_length=500)),
                ("contact", models.CharField(blank=True, max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                ("phone", models.CharField(blank=True, max_length=50)),
                (
                    "notes",
                    models.TextField(
                        blank=True, help_text="Customers do not see these.", max_length=2000
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Laboratory",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("address", models.TextField(blank=True, max_length=500)),
                ("time_zone", models.CharField(default="UTC", max_length=60)),
                (
                    "decimal_mark",
                    models.CharField(
                        choices=[
                            (".", "Point: 654,729 is a whole number"),
                            (",", "Comma: 654,729 is 654.729"),
                        ],
                        default=".",
                        help_text="Settles only the numbers that could be read both ways.",
                        max_length=1,
                    ),
                ),
                (
                    "report_prefix",
                    models.CharField(
                        blank=True,
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[\\w./-]*\\Z", "Use letters, digits, and . / - only."
                            )
                        ],
                    ),
                ),
                (
                    "yearly_numbers",
                    models.BooleanField(
                        default=True,
                        verbose_name="put the year in report numbers, and start each year at 1",
                    ),
                ),
                (
                    "number_digits",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(9),
                        ],
                        verbose_name="digits in a report number",
                    ),
                ),
                (
                    "first_report_number",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="To go on from an earlier system. It counts only until the first report.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                    ),
                ),
                (
                    "round_uncertainty_up",
                    models.BooleanField(
                        default=False, verbose_name="round uncertainties up on new sheets"
                    ),
                ),
                (
                    "allow_self_approval",
                    models.BooleanField(
                        default=False,
                        help_text="For a laboratory of one person. The history marks each such approval.",
                        verbose_name="let a supervisor approve their own sheets",
                    ),
                ),
                ("is_sample", models.BooleanField(default=False, editable=False)),
            ],
        ),
        migrations.CreateModel(
            name="Person",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="user name",
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="As it stands on reports.",
                        max_length=150,
                        verbose_name="full name",
                    ),
                ),
                ("title", models.CharField(blank=True, max_length=100, verbose_name="job title")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                (
                    "roles",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("technician", "Technician"),
                                ("supervisor", "Supervisor"),
                                ("administrator", "Administrator"),
                                ("customer", "Customer"),
                            ],
                            max_length=20,
                        ),
                        size=None,
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="may sign in")),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Only for the customer role: whose reports this person sees.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="people",
                        to="accounts.customer",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "people",
                "ordering": ["name"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), TG_TABLE_NAME, 'id', '{}', '{}'); RETURN NULL;",
                    hash="1666ce966e45c1a1cea73ee4a388c025ebdbe857",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_history_dfa0e",
                    table="accounts_customer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
                    hash="7763b44ddd10430eed825681e4815cd80326dc3a",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_aa982",
                    table="accounts_customer",
                    when="BEFORE",
                ),
            ),
        ),
    ]
