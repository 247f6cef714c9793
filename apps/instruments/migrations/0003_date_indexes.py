from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_second_factor"),
        ("instruments", "0002_search"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="item",
            index=models.Index(fields=["interval_months"], name="instruments_interva_c7b3bd_idx"),
        ),
    ]
