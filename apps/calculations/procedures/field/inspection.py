"""The inspection of a measure or prover on receipt (NBSIR 77-1214, 7.1, and 8.1 for cleaning)."""

from typing import Literal

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Sheet
from .checklist import ANSWERS, Checklist, Note, exceptions

NAME = "inspection"
SOLVENT_WARNING = (
    "Alcohol and other solvents can ruin an epoxy coating. Clean it with detergent and water "
    "only, unless the coating's maker states that it withstands them."
)

CHECKLIST = Checklist(
    "InspectionChecklist",
    {
        "Documents": {
            "design": "The design follows a recognized specification",
            "certificate": "The last calibration report is at hand",
            "material_papers": "Papers identify the material and any coating",
            "drawings": "Drawings and the gage glass's size and material are on file",
        },
        "Outside": {
            "dents": "No dent in any surface that bounds the volume",
            "finish": "The outside is clean, and any paint is sound",
            "welds": "Welds are sound by the applicable code",
            "plate": "A plate gives maker, volume, serial number, material and expansion",
            "material": "The material on the plate agrees with the papers",
            "case": "A rigid case protects it in transit",
        },
        "Inside": {
            "seams": "No ridge or gap shows along a seam",
            "clean": "No grease, dirt or film of oil",
            "corrosion": "No rust or pitting",
            "traps": "Nothing can trap air or water",
            "coating": "The coating is whole and even, with no voids or blisters",
            "coating_resistance": "The coating is rated for fuels, benzene, alcohol and water",
        },
        "Neck and scale": {
            "neck": "The neck has one round bore from top to bottom",
            "scale_fixed": "The scale is firm, does not corrode, and can be adjusted",
            "scale_seal": "The scale's adjustment can be sealed",
            "scale_divisions": "Divisions are even, and the scale is long enough",
            "scale_legible": "Marks and their unit are easy to read",
            "gage_glass": "The gage glass wets without droplets, and can be taken out",
            "rim": "The top of the neck is true enough to level by",
        },
        "Levels": {
            "levels": "Two guarded, adjustable levels stand at right angles",
            "legs": "The legs adjust for leveling",
        },
        "Leaks and drainage": {
            "leaks_warm": "No leak after 30 to 60 min full of water at 100 to 140 °F",
            "leaks": "No leak when filled with the calibration liquid",
            "valve": "The drain valve shuts tight each time, and a leak in it would show",
            "trapped_air": "No air is held in the valve or ahead of it",
            "drain_line": "The drain line is rigid and falls 5° or more",
            "anti_swirl": "A fixed plate stops the swirl during draining",
            "thermometers": "Its thermometers have been checked against a standard",
        },
    },
    may_not_apply=(
        "certificate",
        "drawings",
        "case",
        "welds",
        "scale_fixed",
        "scale_seal",
        "scale_divisions",
        "scale_legible",
        "gage_glass",
        "thermometers",
    ),
)
ONLY_WITH_A_DRAIN = ("levels", "legs", "valve", "trapped_air", "drain_line", "anti_swirl")
ONLY_IF_COATED = ("coating", "coating_resistance")

STYLES = {"inverted": "Emptied by tipping", "bottom-drain": "Emptied through a drain"}
COATINGS = {
    "none": "None",
    "epoxy": "Epoxy",
    "phenolic": "Phenolic",
    "metal": "Galvanized or terne",
    "other": "Other",
}
CLEANINGS = {
    "detergent": "Detergent and water",
    "solvent": "Solvent, alcohol, detergent and water",
    "none": "Not cleaned",
}

Answers = CHECKLIST.model()


class InspectionSheet(Sheet):
    style: Literal["inverted", "bottom-drain"]
    coating: Literal["none", "epoxy", "phenolic", "metal", "other"]
    cleaning: Literal["detergent", "solvent", "none"] | None = None
    checklist: Answers = Answers()  # type: ignore[valid-type]
    notes: f.Rows[Note] = []


def calculate(sheet: InspectionSheet, work: Worksheet) -> None:
    optional = [
        *(ONLY_WITH_A_DRAIN if sheet.style == "inverted" else ()),
        *(ONLY_IF_COATED if sheet.coating == "none" else ()),
    ]
    tally = CHECKLIST.tally(
        sheet.checklist, sheet.notes, work, optional=optional, incomplete="error"
    )
    passed = sum(row.get("result") == "pass" for row in tally.rows)
    if not (passed or tally.failed or tally.unanswered):
        cause = "Every item is marked as not applicable, so nothing was inspected."
        work.finding("checklist-incomplete", "checklist", cause, "error")
    work.results = {
        "failed": value("Checks failed", len(tally.failed), ""),
        "passed": value("Checks passed", passed, ""),
        "parts": CHECKLIST.summary(sheet.checklist),
        "noted": exceptions(tally),
    }
    work.captions = {"parts": "What was inspected", "noted": "Failures and notes"}
    work.verdict = "fail" if tally.failed else "pass" if passed and not tally.unanswered else None
    rule = "The measure passes if every item that applies to it does."
    work.conformity = {"rule": "simple", "rule_text": rule, "tolerance": ""}
    for heading, items in CHECKLIST.sections.items():
        for key, words in items.items():
            if answer := getattr(sheet.checklist, key):
                work.step(heading, words, "Answer", "", ANSWERS[answer], "NBSIR 77-1214, 7.1")
    work.state("The measure was inspected by eye and with water, after NBSIR 77-1214, 7.1.")
    work.state("An inspection says nothing about the measure's volume.")
    work.condition("Style", STYLES[sheet.style])
    work.condition("Inside coating", COATINGS[sheet.coating])
    _check_cleaning(sheet, work)


def _check_cleaning(sheet: InspectionSheet, work: Worksheet) -> None:
    if sheet.cleaning is None:
        work.finding("no-cleaning", "cleaning", "Record how the measure was cleaned, if it was.")
    else:
        work.condition("Cleaning", CLEANINGS[sheet.cleaning])
    if sheet.coating == "epoxy":
        work.finding("epoxy", "coating", SOLVENT_WARNING, "note")
        work.state(SOLVENT_WARNING)
        if sheet.cleaning == "solvent":
            cause = "A solvent was used on epoxy. Look at the coating again, and say what you find."
            work.finding("solvent-on-epoxy", "cleaning", cause)


PROCEDURES = [
    Procedure(
        NAME,
        "Inspection of a measure or prover",
        "NBSIR 77-1214, 7.1",
        InspectionSheet,
        calculate,
        report_title="Report of Inspection",
        calibrates=False,
    )
]
