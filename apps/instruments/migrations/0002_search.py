import django.contrib.postgres.indexes
from django.db import migrations, models

import apps.records.search


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0003_trigram_function"),
        ("accounts", "0003_second_factor"),
        ("instruments", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="item",
            index=django.contrib.postgres.indexes.GinIndex(
                apps.records.search.Trigrams(
                    "serial", "property_number", "maker", "model", "nominal", "kind"
                ),
                fastupdate=False,
                name="item_search",
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=django.contrib.postgres.indexes.GinIndex(
                apps.records.search.Trigrams("test_number", "purchase_order"),
                fastupdate=False,
                name="job_search",
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                condition=models.Q(("shipped", None)), fields=["-id"], name="open_jobs"
            ),
        ),
    ]
