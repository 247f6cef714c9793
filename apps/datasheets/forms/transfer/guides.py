"""Short guides to the work at the bench, after NBSIR 73-287, NBSIR 77-1214 and NIST SP 250-72."""

_INSPECT = (
    "Clean the vessel, and look for dents, rust and leaks. Keep solvents away from an epoxy "
    "lining. Note the number of the seal that you find."
)
_LEVEL = "Level the standard above the item, and level the item as it will be levelled in use."
_FILL = (
    "Fill the standard with water that has stood in the room. Read its temperature, then the "
    "bottom of its meniscus to a tenth of a division. With a slicker plate, slide the plate across "
    "and check for bubbles.",
    "Empty it into the item without losing a drop, and drain it as its certificate says, usually "
    "for 30 s after the main flow. Repeat for each fill.",
    "Rock the water in the item's gauge glass and let it settle. Read the meniscus, and then the "
    "temperature.",
)
_ADJUST = (
    "Two runs should agree within half a division. If the scale needs adjusting, keep the last "
    "run's water in the neck and set the plate as the findings say.",
    "After an adjustment, seal the plate and choose “Adjust and retest” before you submit. It "
    "marks this sheet “As found” and starts one “As left”. Both can go into one report.",
)

_TO_DELIVER = (
    _INSPECT,
    _LEVEL,
    "If the contained volume is wanted too, make the first run into the dry item and mark it "
    "“Began dry”. Otherwise wet both vessels with a transfer that you do not record.",
    "Empty the item before each wet run. Time the main flow and the drain after it: 30 s for a "
    "bottom drain, 10 s for a measure that is poured. Keep both times the same in every run.",
    *_FILL,
    *_ADJUST,
)
_TO_CONTAIN = (
    _INSPECT,
    _LEVEL,
    "Wet the standard down. The item has to be dry inside before every run that counts as dry.",
    *_FILL,
    *_ADJUST,
)

FILLING = {"prover/contain": _TO_CONTAIN, "test-measure/contain": _TO_CONTAIN, "": _TO_DELIVER}

EMPTYING = {
    "": (
        _INSPECT,
        "Level the item above the standard. One emptying has to bring the water into the "
        "standard's neck.",
        "Wet the item down. The standard is calibrated to contain, so dry it before every run.",
        "Fill the item almost to the rim and read the temperature. Fill it over the rim, slide "
        "the plate across, and check for bubbles.",
        "Empty it into the standard without losing a drop. Time the main flow and the drain.",
        "Read the standard's meniscus, and then its temperature. Make five runs.",
    )
}

NECK_SCALE = {
    "": (
        "Level the vessel, and fill it to near the bottom of its scale. Read the meniscus.",
        "Raise the level in about five equal steps that span the scale, and read the meniscus "
        "after each. Let the gauge glass settle first.",
        "By spheres, for a neck of up to 4 in: lower each one in without a splash, fully under "
        "water and with no bubble on it.",
        "By added water: deliver each portion from a wetted standard, at the temperature of the "
        "water in the vessel.",
        "By weighing: stand the vessel on the scale, and note its weight at the first level and "
        "after each step. Read the water's temperature and the room.",
        "On a double scale, read both plates at each level. The report says whether one plate or "
        "both were calibrated.",
    )
}
