from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_second_factor"),
        ("instruments", "0003_date_indexes"),
        ("reports", "0002_corrections_scope_and_signing"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="report",
            index=models.Index(fields=["test_date"], name="reports_rep_test_da_babfb2_idx"),
        ),
    ]
