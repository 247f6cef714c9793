from ..rule import CUSTOMERS, OWNER, STAFF

RULES = {
    **dict.fromkeys(["portal-reports", "portal-items", "portal-jobs", "portal-zip"], CUSTOMERS),
    **dict.fromkeys(["portal-item", "portal-job", "portal-item-zip", "portal-job-zip"], OWNER),
    "prover-calculator": STAFF | OWNER,
}


def arguments(world):
    prover = world.lab.add_item("prover", "In the field", nominal="5 gal")
    return {
        "portal-item:item_id": world.report.item_id,
        "portal-item-zip:item_id": world.report.item_id,
        "portal-job:job_id": world.report.job_id,
        "portal-job-zip:job_id": world.report.job_id,
        "prover-calculator:item_id": prover.pk,
    }
