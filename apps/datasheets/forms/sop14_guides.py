"""Short guides to the work at the bench, after NIST SOP 14, 2.4 to 2.11."""

_START = (
    "Use distilled or deionized water that has stood in the room. The vessel is clean when the "
    "water leaves an unbroken film, with no droplets.",
    "Begin each run by weighing the standards, and zero the balance before every load. "
    "Whatever goes on the pan is dry outside.",
)
_END = (
    "Take the water's temperature again straight after the weighing. If it has moved by more "
    "than 0.2 °C, refill and weigh again.",
    "Make a second run, and read the room before and after.",
)

_TO_CONTAIN = (
    "Weigh the vessel itself, dry and stoppered. A transfer vessel will not do.",
    "Fill through a funnel to a little under the mark, wetting the neck. After two minutes, "
    "bring the meniscus to the mark.",
    "Read the water's temperature in a separate beaker, and weigh the filled vessel.",
    "Dry the vessel fully before the next run.",
)
_POURED = (
    "Wet the vessel down: fill it, pour it out in 30 ± 5 s, and let it drain for 10 s, held "
    "10° to 15° from upright.",
    "Weigh the drained vessel, or the empty transfer vessel.",
    "Fill to a little under the mark, wait two minutes, set the meniscus and read the "
    "water's temperature.",
    "Weigh it filled. With a transfer vessel, pour and drain as in the wet-down, touch off the "
    "last drop, cover and weigh.",
)
_FROM_ZERO = (
    "Clamp it upright, with the thermometer in a tube of the same water. Check the tip and "
    "stopcock for leaks, and rinse several times.",
    "Time the free flow from zero to the lowest mark: that is the delivery time.",
    "Weigh the empty receiver. Set the meniscus on zero with the tip full, and touch off the drop.",
    "Run the water against the receiver's wall, slowing a few millimetres above the mark. Keep "
    "any waiting time, then set the meniscus.",
    "Cover and weigh the receiver. Start from zero again for each mark, and run each mark twice.",
)
_PIPET = (
    "Time a delivery with the tip against a beaker's wall.",
    "Weigh the empty receiver. Draw water above the line, read its temperature, wipe the tip, "
    "and lower the meniscus to the line against a wet wall.",
    "Hold the pipet upright and let it run against the receiver's wall. Keep it there for two "
    "seconds after the flow ends.",
    "Cover and weigh the receiver.",
)
_VALVE = (
    "Open the valve smoothly over the transfer vessel, without splashing. Close it 30 s after "
    "the main flow ends.",
    "Cover the transfer vessel, move it clear of drips, and weigh it.",
)
_SLICKER_PLATE = (
    "Wet the standard down several times, and weigh the empty transfer vessel.",
    "Fill above the rim, read the water's temperature, and slide the plate across. Take the "
    "plate off as the valve opens.",
    *_VALVE,
)
_PROVER = (
    "Wet the prover down several times, and weigh the empty transfer vessel.",
    "Level the prover, fill it to the nominal mark, and read the water's temperature.",
    *_VALVE,
)

_STEPS = {
    "flask/contain": _TO_CONTAIN,
    "cylinder/contain": (*_TO_CONTAIN, "Run each mark twice."),
    "test-measure/contain": _TO_CONTAIN,
    "prover/contain": _TO_CONTAIN,
    "slicker-plate/contain": (
        "Weigh the standard dry, together with its plate.",
        "Fill above the rim, read the water's temperature, and slide the plate across, leaving "
        "no bubble. Dry the outside and weigh it with the plate.",
    ),
    "flask": _POURED,
    "cylinder": (*_POURED, "Run each mark twice."),
    "test-measure": _POURED,
    "buret": _FROM_ZERO,
    "measuring-pipet": _FROM_ZERO,
    "pipet": _PIPET,
    "slicker-plate": _SLICKER_PLATE,
    "prover": _PROVER,
}

GUIDES = {key: (*_START, *steps, *_END) for key, steps in _STEPS.items()}
