from ..rule import SIGNED_IN, STAFF

RULES = {"home": SIGNED_IN, "search": SIGNED_IN, "history": STAFF, "record-history": STAFF}


def arguments(world):
    return {"table": "instruments_item", "record_id": world.report.item_id}
