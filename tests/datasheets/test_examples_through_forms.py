import pytest

from apps.calculations.cases import differences
from apps.calculations.engine import calculate
from apps.calculations.outcomes.outcome import walk_values
from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.datasheets.from_sheet import entries_from_sheet
from apps.datasheets.layout import sheet_forms
from apps.records.examples import example_names, load_example
from tests.pages import controls_of, save

CASES = {name: load_example(name) for name in example_names()}
WITH_A_FORM = [name for name, case in CASES.items() if case["sheet"]["procedure"] in sheet_forms()]


def is_refused(case):
    return any("refused" in check for check in case.get("expect", ()))


@pytest.mark.parametrize("name", WITH_A_FORM)
def test_an_example_gives_the_same_outcome_through_its_form(lab, client_of, name):
    case = CASES[name]
    form = sheet_forms()[case["sheet"]["procedure"]]
    entries = entries_from_sheet(form, case["sheet"])
    if not is_refused(case):
        assert [path for path in entries if path.startswith("_extra.")] == []
    item = lab.add_item(form.item_kinds[0], "1", nominal="1 L")
    sheet = start_sheet(form.procedure_name, item, None, lab.technician, entries)
    client, version = client_of(lab.technician), sheet.version
    assert save(client, sheet, controls_of(client, sheet)).status_code == 200
    assert sheet.version == version, "saving an untouched sheet changed it"
    document = evaluate(sheet, lab.today).document
    assert differences(case, document) == []
    if not is_refused(case):
        assert list(walk_values(calculate(document))) == list(walk_values(calculate(case["sheet"])))
