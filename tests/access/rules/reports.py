from ..rule import OWNER, SIGNED_IN, STAFF, SUPERVISORS

RULES = {
    "review": SUPERVISORS,
    "report-preview": SUPERVISORS,
    "reports": SIGNED_IN,
    "report": STAFF | OWNER,
    "report-pdf": STAFF | OWNER,
}


def arguments(world):
    return {
        "report_id": world.report.pk,
        "review:datasheet_id": world.submitted.pk,
        "report-preview:datasheet_id": world.submitted.pk,
    }
