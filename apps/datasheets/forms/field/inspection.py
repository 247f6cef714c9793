"""The inspection of NBSIR 77-1214, 7.1, as a checklist."""

from apps.calculations.procedures.field import inspection
from apps.calculations.procedures.field.inspection import CHECKLIST

from ...layout import Cell, Fields, SheetForm
from .. import blocks
from . import checklists

_GUIDE = (
    "Find out whether the inside is coated before you clean it. No solvent may touch epoxy.",
    "Unless it is epoxy: wet the inside with 50 mL of degreaser, drain it, and rinse with alcohol.",
    "Scrub the inside and the gage glass with warm water and detergent.",
    "Fill it into the neck with warm water, and look for leaks after 15 min. Rinse off all suds.",
    "Unless it is epoxy: rinse with 50 to 100 mL of alcohol, then with water.",
    "Go through the papers, the outside, the inside (with a lamp and a mirror) and the scale.",
    "Take out any thermometer that the heat would harm. Fill with water at 100 to 140 °F.",
    "After 30 to 60 min, look for leaks, and work the valve. Draw some off and pour it back: "
    "a lower level means trapped air.",
    "Watch for swirl as it drains. Fill it with the calibration liquid, and look for leaks again.",
    "Photograph the plate, the valve, and whatever fails.",
)
_MEASURE = [
    *blocks.OCCASION,
    Cell("style", "Style", kind="choice", choices=tuple(inspection.STYLES.items())),
    Cell("coating", "Inside coating", kind="choice", choices=tuple(inspection.COATINGS.items())),
    Cell("cleaning", "Cleaned with", kind="choice", choices=tuple(inspection.CLEANINGS.items())),
]
_HINTS = {
    **dict.fromkeys(inspection.ONLY_WITH_A_DRAIN, "Only with a drain."),
    **dict.fromkeys(inspection.ONLY_IF_COATED, "Only if coated."),
}

FORMS = [
    SheetForm(
        inspection.NAME,
        ("test-measure", "prover", "slicker-plate"),
        [
            Fields("Measure", _MEASURE),
            *checklists.sections(CHECKLIST, _HINTS),
            checklists.notes(CHECKLIST),
            Fields("For the report", [checklists.REMARKS], folded=True),
        ],
        guides={"": _GUIDE},
    )
]
