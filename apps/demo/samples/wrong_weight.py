"""A weight that came back light, the prover that it calibrated, and that prover's customers."""

from typing import Any

from apps.assurance.impacts.impact import advance
from apps.assurance.models import ImpactAnalysis
from apps.assurance.software_validation.validation import verify
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.records.history import acting_as
from apps.reports.models import Report
from apps.standards.models import Standard

from ..sample_lab import SampleLab
from .budgets import as_printed, completed

WEIGHT, PROVER = "20c", "SP-5"
_TIMES = {"emptying_time": "30 s", "drain_time": "10 s"}
_STEEL = {"expansion": "0.0000265 /°F", "reference_temperature": "60 °F", "basis": "deliver"}
_MEASURE = {"nominal_volume": "5 gal", "division": "1 in³", "tolerance": "0.5 in³"} | _STEEL


def add_weight(lab: SampleLab, correction: str = "12 mg") -> Standard:
    values = {"correction": correction, "expanded_uncertainty": "30 mg", "k": "2"}
    balance = {"expanded_uncertainty": "0.1 g", "k": "2", "resolution": "0.1 g"}
    lab.add_standard("balance", "B-35", balance, model="35 kg")
    values |= {"density": "7.84 g/cm³", "mass_basis": "true"}
    return lab.add_standard("weight", WEIGHT, values, nominal="20 kg")


def prover_sheet(lab: SampleLab) -> dict[str, Any]:
    """A 5 gal slicker-plate standard, weighed against the one weight."""
    run = {"zero": "0.0 g", "standard": "20000.1 g", "water_temperature": "21.5 °C"}
    sheet = {
        "format": 1,
        "procedure": "balance-one-point",
        "instrument": {"nominal_volume": "5 gal", "slicker_plate": True} | _STEEL,
        "air": lab.example("glassware/sop14-as-printed")["air"],
        "delivery_time": "30 s",
        "drain_time": "10 s",
        "runs": [
            run | {"empty": "6120.4 g", "filled": "24993.5 g"},
            run | {"empty": "6120.6 g", "filled": "24993.9 g"},
        ],
        "uncertainty": {"process": {"sd": "0.2 mL", "dof": 40}},
    }
    return completed(sheet, viscosity="5 ppm")


def calibrate_prover(lab: SampleLab, days_ago: int = 500) -> Report:
    sheet = prover_sheet(lab)
    item = lab.add_item("slicker-plate", "SP5-1", sheet, customer=None, interval_months=24)
    Standard.objects.create(kind="prover", code=PROVER, nominal="5 gal", item=item)
    picks = lab.bench_picks("B-35") | {"weights.0.weight": WEIGHT}
    return lab.issue(lab.draft(sheet, item, picks=picks, days_ago=days_ago))


def measure_sheet(*readings: float) -> dict[str, Any]:
    fills = [{"water_temperature": "20.1 °C"}]
    runs = [{"fills": fills, "water_temperature": "20.2 °C", "scale_reading": r} for r in readings]
    uncertainty = {"meniscus": "0.04 in³", "process": {"sd": "0.05 in³", "dof": 30}}
    head = {"format": 1, "procedure": "volume-transfer", "instrument": _MEASURE}
    return completed(head | _TIMES | {"runs": runs, "uncertainty": uncertainty})


def add_measure(lab: SampleLab, serial: str, **fields: Any) -> Item:
    return lab.add_item("test-measure", serial, measure_sheet(), **fields)


def transfer(
    lab: SampleLab, item: Item, *readings: float, job: Job | None = None, days_ago: int = 2
) -> DataSheet:
    picks = {"water_thermometer": "T-1", "standards.0.prover": PROVER}
    return lab.draft(measure_sheet(*readings), item, job, picks=picks, days_ago=days_ago)


def _add_customers_measures(lab: SampleLab) -> None:
    other = lab.add_customer("Specimen Fuel Terminal")
    regular = add_measure(lab, "TM-5-101", interval_months=12)
    for years, value, laboratory in (
        (4, "5.00031 gal", "Sample State Laboratory"),
        (3, "5.00012 gal", "Sample State Laboratory"),
        (2, "5.00024 gal", ""),
    ):
        regular.earlier_results.create(
            date=lab.days_ago(365 * years - 10),
            value=value,
            expanded_uncertainty="0.00060 gal",
            laboratory=laboratory,
            reference=f"SAMPLE-{900 - 111 * years}",
        )
    for item, readings, days_ago in (
        (add_measure(lab, "TM-5-102", interval_months=12, customer=other), (-0.3, -0.2), 380),
        (regular, (0.0, -0.1), 350),
        (add_measure(lab, "TM-5-103", customer=other), (0.4, 0.5), 200),
    ):
        job = lab.add_job(item, days_ago=days_ago + 3, shipped=True)
        lab.issue(transfer(lab, item, *readings, job=job, days_ago=days_ago))


def add_wrong_weight(lab: SampleLab) -> None:
    weight = add_weight(lab)
    for certificate, correction in zip(
        weight.certificates.all(), ("-3100 mg", "-9 mg", "12 mg"), strict=True
    ):
        certificate.values["correction"] = correction
        certificate.save()
    calibrate_prover(lab)
    _add_customers_measures(lab)
    with acting_as(lab.supervisor):
        weight.out_of_service = (
            "It came back 3.1 g light, with a chip off its handle (sample data)."
        )
        weight.save()
        analysis = ImpactAnalysis.objects.create(
            standard=weight,
            as_found={"correction": "-3.1 g"},
            first=lab.days_ago(530),
            last=lab.days_ago(166),
            remarks="Sample data. Nobody knows when the chip came off.",
            started_by=lab.supervisor,
        )
        advance(analysis)


def add_coarse_thermometer(lab: SampleLab) -> None:
    """A draft with the finding of SOP 14, 2.3."""
    values = {"correction": "0.0 °C", "expanded_uncertainty": "0.3 °C", "k": "2"}
    lab.add_standard("thermometer", "T-9", values, model="Pocket probe", due_in=12)
    sheet = as_printed(lab.example("glassware/sop14-as-printed"))
    flask = lab.add_item("flask", "F-2000-09", sheet)
    picks = lab.bench_picks() | {"weights.0.weight": "S", "water_thermometer": "T-9"}
    lab.draft(sheet, flask, lab.add_job(flask), picks=picks, days_ago=0)


def add_validation_record(lab: SampleLab) -> None:
    verify(run_by=lab.supervisor.name)


SAMPLES = [(91, add_wrong_weight), (92, add_coarse_thermometer), (99, add_validation_record)]
