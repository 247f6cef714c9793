"""A sound sheet from a confirmed set-up has no warning."""

import pytest

from apps.datasheets.drafts import start_sheet
from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet
from apps.demo.samples import jobs
from apps.demo.samples.transfers import add_prover
from apps.setups.changes import decide
from apps.setups.models import SetUp
from apps.setups.starting.liquid import STARTING_SETUPS

BY_PROCEDURE = {
    name: [one for one in STARTING_SETUPS if one.procedure == name]
    for name in ("balance-one-point", "volume-transfer", "direct-weighing")
}
# Nominal value in mL, and a weight in g that is near its load.
WARE = {
    "flask-contain-25mL": (10, 100),
    "flask-contain-250mL": (100, 200),
    "flask-contain-1L": (500, 500),
    "flask-contain-6L": (2000, 2000),
    "flask-deliver-250mL": (100, 200),
    "flask-deliver-6L": (2000, 2000),
    "pipet-5mL": (2, 100),
    "pipet-25mL": (10, 100),
    "pipet-200mL": (50, 100),
    "buret-10mL": (6, 100),
    "buret-25mL": (24, 100),
    "buret-100mL": (60, 100),
}
WEIGHTS = {100: "D", 200: "A", 500: "B", 2000: "S"}
STEEL = jobs.STEEL | {"basis": "deliver", "reference_temperature": "60 °F"}


def begun(lab, starting, **facts):
    set_up = SetUp.objects.get(shipped_as=starting.key)
    revision = decide(set_up, 1, lab.supervisor, confirm=True)
    item = lab.add_item(starting.kinds[0], "1", **facts)
    return start_sheet(starting.procedure, item, None, lab.technician, set_up=str(revision.pk))


def warnings_of(lab, sheet):
    evaluation = evaluate(sheet, lab.today)
    assert evaluation.outcome and not evaluation.problems, evaluation.problems
    return [found["message"] for found in evaluation.findings if found["severity"] != "note"]


def test_each_starting_set_up_is_tried():
    assert sum(map(len, BY_PROCEDURE.values())) == len(STARTING_SETUPS)


@pytest.mark.parametrize("starting", BY_PROCEDURE["balance-one-point"], ids=lambda one: one.key)
def test_glassware(lab, starting):
    nominal, weight = WARE[starting.key]
    facts = {"basis": starting.basis or "deliver", "reference_temperature": "20 °C"}
    sheet = begun(lab, starting, nominal=f"{nominal} mL", **jobs.GLASS, **facts)
    picks = lab.bench_picks("B-02" if weight < 500 else "B-5")
    typed = jobs.picked(picks | {"weights.0.weight": WEIGHTS[weight]})
    typed |= {"delivery_time": "30 s"} if starting.kinds[0] != "flask" else {}
    assert warnings_of(lab, lab.retype(sheet, typed | jobs.weighings(sheet, weight))) == []


@pytest.mark.parametrize("starting", BY_PROCEDURE["volume-transfer"], ids=lambda one: one.key)
def test_by_transfer(lab, starting):
    gallons, division = (100, "5 in³") if starting.kinds == ("prover",) else (5, "1 in³")
    size = f"{gallons} gal"
    certified = {"volume": size, "expanded_uncertainty": f"{gallons * 6e-5:.4f} gal", "k": 2}
    add_prover(
        lab, "VS", size, certified | {k: STEEL[k] for k in ("expansion", "reference_temperature")}
    )
    scale = {"division": division, "scale_marking": "divisions", "tolerance": "0.05 %"}
    sheet = begun(lab, starting, nominal=size, **STEEL, **scale)
    typed = jobs.picked({"water_thermometer": "T-1", "standards.0.prover": "VS"})
    typed |= {"emptying_time": "180 s"} if gallons > 5 else {}
    assert warnings_of(lab, lab.retype(sheet, typed | jobs.transfers(0.1))) == []


def test_by_weighing(lab):
    scale = {"expanded_uncertainty": "4 g", "resolution": "1 g", "k": "2", "mass_basis": "true"}
    lab.add_standard("balance", "WS", scale | {"a": "0 kg", "b": "1", "c": "0 /kg"})
    (starting,) = BY_PROCEDURE["direct-weighing"]
    neck = {"division": "5 in³", "scale_marking": "divisions"}
    sheet = begun(lab, starting, nominal="100 gal", **STEEL, **neck)
    typed = jobs.picked(lab.bench_picks("WS") | {"second_thermometer": "T-2"}) | jobs.ROOM
    typed |= {"dry": "120.000", "emptying_time": "180 s"}
    for run, full in enumerate(("497.512", "497.506", "497.515", "497.509", "497.511")):
        cells = {"full": full, "drained": "120.080", "scale_reading": "0"}
        cells |= {"water_temperature.0": "21.0", "water_temperature.1": "21.0"}
        typed |= {f"runs.{run}.{name}": text for name, text in cells.items()}
    assert warnings_of(lab, lab.retype(sheet, typed)) == []


def test_the_demos_job(demo):
    sheets = DataSheet.objects.filter(job__customer__name__startswith="Specimen Testing")
    today = sheets[0].test_date
    done = [one for one in (evaluate(sheet, today) for sheet in sheets) if one.outcome]
    assert sorted(one.outcome["verdict"] for one in done) == ["fail"] * 2 + ["pass"] * 4
    assert [f["message"] for one in done for f in one.findings if f["severity"] != "note"] == []
