"""The sample laboratory's sound sheets have no warning."""

from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet
from apps.demo.samples import glassware, transfers, weighing, wrong_weight

# By the item's serial number: what the sheet is there to show.
DOUBTFUL = {
    "F-2000-09": {"equipment-accuracy"},
    "CF-17": {"incomplete-budget", "no-scale-fit", "standard-not-on-record", "too-few-runs"},
    "P-450-3": {"runs-disagree"},
}


def test_only_the_sheets_that_show_a_finding_have_a_warning(lab, quick_pdfs):
    for module in (glassware, weighing, transfers):
        for _, add in module.SAMPLES:
            add(lab)
    wrong_weight.add_weight(lab)
    wrong_weight.calibrate_prover(lab)
    wrong_weight.transfer(lab, wrong_weight.add_measure(lab, "TM"), 0.0, -0.1)
    wrong_weight.add_coarse_thermometer(lab)
    warnings = {}
    for sheet in DataSheet.objects.all():
        findings = evaluate(sheet, lab.today).findings
        if codes := {found["code"] for found in findings if found["severity"] != "note"}:
            warnings[sheet.item.serial] = codes
    assert warnings == DOUBTFUL
