from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="person",
            name="has_second_factor",
            field=models.BooleanField(default=False, editable=False, verbose_name="second factor"),
        ),
    ]
