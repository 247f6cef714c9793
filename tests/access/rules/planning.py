from ..rule import BENCH, STAFF

RULES = {"transfer-plan": STAFF, "transfer-plan-start": BENCH, "transfer-retest": BENCH}


def arguments(world):
    return {}
