"""NBSIR 77-1214: a service station, a loading terminal, and measures on the receiving bench."""

from typing import Any

from apps.datasheets.models import DataSheet
from apps.fieldwork.models import Tolerance
from apps.fieldwork.tolerances import confirm, entries_of, fingerprint
from apps.instruments.models import Item, Job
from apps.records.history import acting_as

from ..sample_lab import SampleLab

_CERTIFIED = {"basis": "deliver", "k": "2", "reference_temperature": "60 °F"}
MEASURE = _CERTIFIED | {
    "volume": "5.0000 gal",
    "division": "1 in³",
    "expanded_uncertainty": "0.0009 gal",
    "expansion": "0.0000265 /°F",
}
PROVER = _CERTIFIED | {
    "volume": "1545.55 gal",
    "division": "25 in³",
    "expanded_uncertainty": "0.23 gal",
    "expansion": "0.0000186 /°F",
}


def _rule(lab: SampleLab, shipped_as: str) -> dict[str, str]:
    """Only the two of 1977 are confirmed. The others wait, as in a new laboratory."""
    tolerance = Tolerance.objects.get(shipped_as=shipped_as)
    with acting_as(lab.supervisor):
        confirm(tolerance.pk, lab.supervisor, fingerprint(tolerance))
    return entries_of(tolerance, "maintenance")


def _without_tolerance(lab: SampleLab, example: str) -> dict[str, Any]:
    return {key: part for key, part in lab.example(example).items() if key != "tolerances"}


def _visit(lab: SampleLab, *items: Item, days_ago: int, shipped: bool = False) -> Job:
    """A job with no word on the condition: a meter is not received, and an inspection says it."""
    job = lab.add_job(*items, days_ago=days_ago, shipped=shipped)
    job.lines.update(condition="")
    return job


def add_station(lab: SampleLab) -> None:
    lab.add_standard("prover", "FM-5", MEASURE, nominal="5 gal", model="Field test measure")
    rule, document = (
        _rule(lab, "dispenser-1977"),
        _without_tolerance(lab, "field/dispenser-complete"),
    )
    pumps = [lab.add_item("dispenser", f"D-{n}", nominal="12 gal/min") for n in (101, 102, 103)]
    job = _visit(lab, *pumps, days_ago=4)

    def test(pump: Item, readings: tuple[float, ...], **more: str) -> DataSheet:
        entries = {f"runs.{i}.scale_reading": str(reading) for i, reading in enumerate(readings)}
        entries |= {"instrument.rated_flow": pump.nominal, "site.location": "Sample station"}
        entries |= {"_seal_found": f"S-7{pump.serial[2:]}"} | rule | more
        return lab.draft(document, pump, job, picks={"prover": "FM-5"}, entries=entries)

    # The drafts as found are from Exhibit 7.
    lab.submit(test(pumps[0], (-0.5, -0.7, -1.4)))
    adjusted = {"totalizer.before": "48231.4", "totalizer.after": "48251.4", "_seal_left": "S-8102"}
    lab.issue(
        test(pumps[1], (3.5, 2.75, 7.3), _stage="as-found", grade="Premium"),
        test(pumps[1], (1.0, 0.5, 2.0), _stage="as-left", grade="Premium", **adjusted),
    )
    test(pumps[2], (-4.3, -3.0, -3.5))


def add_terminal(lab: SampleLab) -> None:
    lab.add_standard(
        "prover", "FP-1500", PROVER, nominal="1500 gal", model="On a trailer", due_in=150
    )
    meter = lab.add_item("rack-meter", "LR-2", nominal="650 gal/min")
    entries = _rule(lab, "wholesale-1977") | {"instrument.rated_flow": meter.nominal}

    def test(document: dict[str, Any], job: Job, days_ago: int) -> DataSheet:
        picks = {"prover": "FP-1500", "thermometer": "T-2"}
        return lab.draft(document, meter, job, picks=picks, entries=entries, days_ago=days_ago)

    latest = _without_tolerance(lab, "field/loading-rack-vapor-return")
    earlier = latest | _without_tolerance(lab, "field/loading-rack")
    earlier |= {"totalizer": {"before": "1204410 gal", "after": "1210592 gal"}, "terminal": {}}
    lab.issue(test(earlier, _visit(lab, meter, days_ago=185, shipped=True), 182))
    job = _visit(lab, meter, days_ago=5)
    lab.issue(test(latest, job, 3))
    lab.draft(lab.example("field/stated-factor"), meter, job)


def add_measures(lab: SampleLab) -> None:
    steel: dict[str, Any] = {
        "basis": "deliver",
        "reference_temperature": "60 °F",
        "expansion": "0.0000186 /°F",
    }
    dented = lab.add_item(
        "test-measure", "4257", nominal="10 gal", material="Low-carbon steel, epoxy-coated", **steel
    )
    measure = lab.add_item("test-measure", "BD-5-01", nominal="5 gal", **steel)
    prover = lab.add_item("prover", "P-1000-3", nominal="1000 dm³", **steel)
    job = _visit(lab, dented, measure, prover, days_ago=3)
    lab.submit(lab.draft(lab.example("field/inspection-dented"), dented, job))
    exhibit_2 = lab.example("field/nbsir-77-1214-clingage")
    lab.draft(exhibit_2 | {"instrument": {"nominal_volume": dented.nominal}}, dented, job)
    lab.submit(
        lab.draft(lab.example("field/clingage-kerosene"), measure, job, picks={"balance": "B-5"})
    )
    lab.submit(lab.draft(lab.example("field/measure-specification"), measure, job))
    lab.draft(lab.example("field/design-light-liquid"), measure, job)
    lab.draft(lab.example("field/prover-specification"), prover, job)


SAMPLES = [(60, add_station), (61, add_terminal), (62, add_measures)]
