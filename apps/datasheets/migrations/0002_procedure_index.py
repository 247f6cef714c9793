from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("datasheets", "0001_initial"),
        ("instruments", "0003_date_indexes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="datasheet",
            index=models.Index(fields=["procedure", "-id"], name="datasheets__procedu_a40225_idx"),
        ),
    ]
