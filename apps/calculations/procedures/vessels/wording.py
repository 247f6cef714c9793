"""How the report says that the meniscus was read and the vessel emptied."""

from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Emptying, Vessel

_EMPTIED: dict[Emptying | None, str] = {
    "pouring": "The vessel was emptied by pouring. When the main flow had ended, it was held "
    "upside down for the drain time.",
    "valve": "The vessel was emptied through its bottom valve, which stayed open for the drain "
    "time after the main flow had ended.",
    "tip": "The vessel stood upright and ran out through its tip, which touched the wall of the "
    "receiver.",
    "pump": "The vessel was emptied by its pump, and drained after the main flow had ended.",
    None: "The vessel was emptied, and left to drain after the main flow had ended.",
}


def state_emptying(emptied_by: Emptying | None, work: Worksheet) -> None:
    work.state(f"{_EMPTIED[emptied_by]} The delivered volume holds for the times that are given.")


def state_level(item: Vessel, work: Worksheet, *, slicker: bool = False) -> None:
    """`slicker`: the method takes a vessel that has no scale and no neck to have a plate."""
    if item.division:
        work.state(
            "The neck scale was read at eye level, where the horizontal plane through the bottom "
            "of the meniscus meets it."
        )
        if item.calibrated_division:
            work.state(
                f"Readings were reduced with the calibrated division, "
                f"{item.calibrated_division.text}."
            )
    elif item.slicker_plate or (slicker and not item.neck_diameter):
        work.state("The vessel was filled above its rim, and the excess struck off with a plate.")
    else:
        work.state("The bottom of the meniscus was set on the mark, seen at eye level.")
