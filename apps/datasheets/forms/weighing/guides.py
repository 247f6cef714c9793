"""Short guides to the work at the bench, after NBSIR 73-287, NIST SP 250-72 and ASTM D1071."""

_POUR = "Pour it out, holding it at about 70° until 10 s after the main flow ends. Time the pour."
_VALVE = "Open the valve, time the main flow, and close the valve 30 s after it ends."
_NECK = (
    "Fill with distilled water to near zero, and look for leaks. Read both thermometers, take "
    "them out, and read the meniscus at eye level."
)
_PLATE = (
    "Fill with distilled water to just under the rim, and read both thermometers. Top it up, slide "
    "the plate across so that no bubble stays, and dry the outside."
)
_FIVE_RUNS = "Make five runs, and read the room before and after."
_LEVELS = (
    "In the last run, weigh it at four more levels spread over the scale, from the lowest up. "
    "Enter them under Neck scale, each with the drained weight that follows."
)


def _direct(fill: str, empty: str, *more: str) -> tuple[str, ...]:
    return (
        "Level the clean, dry vessel on the scale and weigh it. Whatever is weighed with it now "
        "stays with it in every weighing.",
        fill,
        "Weigh it full.",
        empty,
        "Lift it off the platform and set it back, against hysteresis. Weigh it drained.",
        _FIVE_RUNS,
        *more,
    )


DIRECT_WEIGHING = {
    "prover": _direct(_NECK, _VALVE, _LEVELS),
    "test-measure": _direct(_NECK, _POUR, _LEVELS),
    "slicker-plate": _direct(_PLATE, _VALVE),
}


def _preweighed(start: str) -> tuple[str, ...]:
    return (
        "Calibrate the scale where it stands, with the tank at its centre. Level the prover "
        "below it.",
        start,
        "Fill the tank with distilled water and weigh it. Run it into the prover without loss, "
        "covering the sight glass.",
        "Lift the tank off the platform, set it back, and weigh it again.",
        "Repeat until the water is near zero on the neck, within 3 h so that little evaporates.",
        "Look for leaks, then read the neck scale and both thermometers.",
        _FIVE_RUNS,
    )


PREWEIGHED_WATER = {
    "": _preweighed(f"Wet the prover: fill it to the mark. {_VALVE}"),
    "prover/contain": _preweighed("Dry the inside of the prover before each run."),
    "test-measure/contain": _preweighed("Dry the inside of the measure before each run."),
}


def _weigh_tank(wet: str, fill: str, empty: str) -> tuple[str, ...]:
    return (
        f"Level the vessel above the tank. {wet}",
        f"Weigh the empty tank. {fill}",
        empty,
        "Weigh the tank with its water. If no thermometer fits into the vessel, read the "
        "temperature in the tank now.",
        _FIVE_RUNS,
    )


_WET = "Wet it by filling and emptying it as in a run."
_TO_THE_MARK = "Fill the vessel to its mark with distilled water, and read both thermometers."

WEIGH_TANK = {
    "": _weigh_tank(_WET, _TO_THE_MARK, _VALVE),
    "test-measure": _weigh_tank(_WET, _TO_THE_MARK, _POUR),
    "slicker-plate": _weigh_tank(_WET, _PLATE, _VALVE),
    "bottle": _weigh_tank(
        "Wet it: fill it, empty it slowly over 3 min, and let it drain for 3 min more.",
        "Fill the bottle with distilled water to the upper gage mark.",
        "Run the water into the tank over 3 min, let the walls drain for 3 min, and bring the "
        "meniscus to the lower gage mark.",
    ),
}

DOUBLE_SUBSTITUTION = {
    "": (
        "Degrease, wash, rinse and dry the measure, and look for leaks and dents. It wears its "
        "cap in all three weighings.",
        "Each weighing is against one counterweight. Record the turning points for the standards, "
        "the vessel, the vessel with the sensitivity weight, and the standards with it. Read the "
        "room at its beginning and end.",
        "Step I: weigh the empty, dry vessel.",
        "Step II: fill it with distilled water to near zero, and mix until the temperature is "
        "even. Level it, read the thermometers and the meniscus, dry the outside, and weigh it.",
        "Empty it, through a funnel into the check standard if you use one: dry if that is "
        "calibrated to contain, and wetted if to deliver. Time the pour, and let it drain for "
        "10 to 30 s after the main flow.",
        "Step III: cap the drained vessel and weigh it.",
    )
}

WEIGHT = {
    "": (
        "Let the weight and the standards reach the room's temperature, and read the room.",
        "Zero the scale, load the standards, and read O₁.",
        "Unload, zero, load the weight, and read O₂.",
        "Add the sensitivity weight, and read O₃.",
        "Unload, zero, load the standards with the sensitivity weight, and read O₄.",
        "Repeat the four readings for each run, and read the room again.",
    )
}

SCALE = {
    "": (
        "Calibrate the scale where it will be used. Read the room, and zero the scale.",
        "Add the weights one at a time near the centre of the platform. Wait about 10 s before "
        "each reading.",
        "Come down in the same steps. For each, take two weights off and put one back, so that "
        "the load is reached from below.",
        "Read the room again.",
    )
}
