from ..rule import BENCH, STAFF, SUPERVISORS

RULES = {"sheet-recall": BENCH, "sheet-explain": SUPERVISORS} | {
    **dict.fromkeys(["sheets", "sheet", "sheet-worked", "sheet-print", "sheet-blank"], STAFF),
    **dict.fromkeys(
        ["sheet-choose-item", "sheet-start", "sheet-save", "sheet-submit", "sheet-discard"], BENCH
    ),
    "sheet-job": BENCH,
}


def arguments(world):
    return {"datasheet_id": world.draft.pk, "procedure": "balance-two-point"}
