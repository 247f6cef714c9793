from django.db import migrations

# Postgres would plan the function's one statement again for each row, at half its cost again.
FUNCTION = "ALTER FUNCTION volcal_record_change"


class Migration(migrations.Migration):
    dependencies = [("records", "0003_trigram_function")]
    operations = [
        migrations.RunSQL(
            f"{FUNCTION} SET plan_cache_mode = force_generic_plan",
            f"{FUNCTION} RESET plan_cache_mode",
        )
    ]
