from apps.pipettes.models import LimitTable

from ..rule import BENCH, STAFF, SUPERVISORS

RULES = {
    **dict.fromkeys(["pipette-limits-list", "pipette-limits", "item-piston"], STAFF),
    **dict.fromkeys([f"pipette-limits-{verb}" for verb in ("add", "edit", "confirm")], SUPERVISORS),
    "sheet-piston": BENCH,
}


def arguments(world):
    return {"limittable_id": LimitTable.objects.first().pk}
