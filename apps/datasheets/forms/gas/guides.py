"""Short guides to the work at the bench, after ASTM D1071."""

GAS_VOLUME = (
    "Find out from the contract which standard conditions apply, and whether dry or saturated.",
    "Enter each volume with the gas's own temperature and pressure where it was measured.",
    "The pressure is absolute. If a gauge was read, enter the barometer and the gauge separately.",
    "Gas from a wet meter or from over water is at 100 % humidity. Pipeline gas is close to 0 %.",
)

STILLMAN = (
    "Seal both vessels with a light oil. Wait until room and apparatus agree and stay within "
    "0.5 °F (0.28 °C).",
    "Raise the vessel that starts full, timing the lift and the wait. Vent, close the system, "
    "and read the air's temperature.",
    "Pass the air across in one full stroke. Time the second vessel's lift and its wait.",
    "Read the manometer and the temperature. A residual pressure above zero means that the "
    "receiving vessel is the smaller.",
    "Repeat in the other direction. If you move the stroke's stop, start a new sheet as left.",
)

BELL = (
    "Look the bell over for dirt and dents, and run it through its travel: it must neither stick "
    "nor rattle. Keep the room within ±2 °F (±1.1 °C).",
    "For an immersion bottle, counterweight the bell until it is at the room's pressure. A "
    "Stillman standard or a moving-tank bottle works at the bell's usual pressure.",
    "Close the system and watch the manometer for a leak.",
    "With the valve to the standard open, put a major mark on the pointer. That is R_b.",
    "Move one fill of the standard and read R_s, one digit finer than in meter tests.",
    "Go to the interval's other mark and move the fill back. Repeat, then take the next interval.",
    "A smaller bell as the standard moves between its zero and the same mark for every fill.",
    "Read the room and both oils at the first and at the last interval.",
)

STRAPPING = (
    "Let the bell and the tape reach the room's temperature.",
    "Strap the outside at three or more heights spread over the working travel, with the tape "
    "level and evenly pulled.",
    "Measure the wall's thickness, and the travel between the scale's zero and its last mark.",
    "Measure how far the liquid inside the bell rises over that travel. Otherwise enter the "
    "tank's inside and the dry well's outside diameter.",
)

_WET_METER_READY = (
    "Level the meter where it will be used, out of sun and draughts. The drum has to turn freely.",
    "Overfill a little, then draw water off until it meets the gage. After fresh water, turn the "
    "drum three times with the test gas.",
    "Bring the closed system to the end of the manometer's range. It has to hold for 5 min.",
)
_WET_METER_AFTER = (
    "A meter tested with air has to be run on gas again before it serves a calorimeter."
)

WET_METER_BOTTLE = (
    *_WET_METER_READY,
    "Set the reservoir's two shelves so that the water stops at the bottle's two marks.",
    "Time the hand from 0.1 to 0.9 of a revolution. Throttle the hose until the rate is within "
    "30 % of the rate of use.",
    "Fill the bottle through the saturator and let it drain for 30 s. With the inclined gage at "
    "zero, read the meter.",
    "Send the bottle's contents through the meter, and nudge the hand until the gage is at zero "
    "again. Repeat without resetting the hand, for four revolutions or more.",
    "Read the meter, the barometer, and the room's, the meter's and the reservoir's temperature.",
    _WET_METER_AFTER,
)

ASPIRATOR = (
    *_WET_METER_READY,
    "Empty and refill the aspirator bottle a few times with the same water, to even out the "
    "temperatures. For a meter of 1 ft³ it has to hold 1.5 ft³.",
    "Start the water into the waste bucket. As the hand crosses zero, swing it to the weighing "
    "bucket and start the watch.",
    "Read the three temperatures and both manometers while it runs. Suction is negative.",
    "After a whole number of revolutions, swing back as the hand crosses zero. Weigh the water.",
    "For a curve, repeat at other rates, twice at each.",
    _WET_METER_AFTER,
)

_METER_READY = (
    "Couple the meter to the bell and run a little air through it. The bell's usual pressure is "
    "1.5 inH2O (370 Pa).",
    "Cap the outlet, apply the bell's pressure and shut the valve. The manometer has to hold.",
)
_METER_RUN = (
    "Stop the test hand on a division, on its way up. Refill the bell and set its scale to zero.",
    "Pass air for whole turns of the test hand, shut the valve sharply, and read the bell.",
)
METER_AGAINST_PROVER = {
    "": (
        *_METER_READY,
        *_METER_RUN,
        "Test near one fifth of the rated capacity and near the full capacity.",
    ),
    "rotary-meter": (
        *_METER_READY,
        *_METER_RUN,
        "Spread the rates from a tenth of the capacity or less up to the highest rate of use.",
    ),
    "wet-meter": (
        "Level the meter and set its sealing water. Lighten the bell, or throttle the meter's "
        "outlet, so that the seal cannot blow.",
        _METER_READY[1],
        *_METER_RUN,
        "Test within 30 % of the rate of use.",
    ),
}

_TIMED_RUN = (
    "Once the flow is steady, time the bell between two marks of its scale.",
    "Meanwhile read the temperature and the pressure in the bell and at the inlet, and the "
    "humidity. Both pressures are absolute: the barometer plus the manometer.",
)
RATE_METER = (
    "Connect the meter to the bell, with a float's tube upright, and check for leaks.",
    "Set the flow to the indication that you want. Enter that as a rate, a pressure drop or a "
    "scale reading, the same way for each run.",
    *_TIMED_RUN,
    "Cover the range with three indications or more.",
)
ORIFICE = (
    "Measure the bore, connect the orifice to the bell, and check for leaks.",
    "Set the flow, and read the pressure drop across the orifice.",
    *_TIMED_RUN,
    "Repeat at other drops, so that each drop met in use is within 3 inH2O (750 Pa) of a run.",
)
