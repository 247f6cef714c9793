from apps.fieldwork.models import Tolerance

from ..rule import BENCH, STAFF, SUPERVISORS

RULES = {
    **dict.fromkeys(["tolerances", "tolerance", "item-tolerance"], STAFF),
    **dict.fromkeys(["station-summary", "station-summary-pdf"], STAFF),
    **dict.fromkeys(["tolerance-add", "tolerance-edit", "tolerance-confirm"], SUPERVISORS),
    "tolerance-class": STAFF,
    "inspection-decide": SUPERVISORS,
    "sheet-tolerance": BENCH,
}


def arguments(world):
    return {
        "tolerance_id": Tolerance.objects.first().pk,
        "tolerance-class:tolerance_id": Tolerance.objects.exclude(accuracy_class="").first().pk,
    }
