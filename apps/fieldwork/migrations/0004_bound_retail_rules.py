from typing import Any

from django.db import migrations


def bound_retail_rules(apps: Any, editor: Any) -> None:
    """Those that VolCal shipped, unless the laboratory has made them into something else."""
    apps.get_model("fieldwork", "Tolerance").objects.filter(
        shipped_as__in=["dispenser-second-hand", "dispenser-1977"],
        kind="dispenser",
        maintenance_proportional="1 in³/gal",
    ).update(rate_up_to="30 gal/min")


class Migration(migrations.Migration):
    dependencies = [("fieldwork", "0003_limits_of_meters")]
    operations = [migrations.RunPython(bound_retail_rules, migrations.RunPython.noop)]
