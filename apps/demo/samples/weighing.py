"""Weighing: the laboratory's own weight and prover, and a sheet of each other method."""

from typing import Any

from apps.instruments.models import Item
from apps.standards.models import Standard, WeightSet

from ..sample_lab import SampleLab
from .budgets import completed

_STEEL = {"material": "Stainless steel"}
_TIMES = {"emptying_time": "48 s", "drain_time": "30 s", "emptied_by": "valve"}
_TRUE = {"k": "2", "mass_basis": "true"}
# ID, nominal, correction, U, density. The first three are those of the weight's example.
_WEIGHTS = [
    ("20a", "20 kg", "-17.511 mg", "20 mg", "7.95 g/cm³"),
    ("20b", "20 kg", "-1.121 mg", "20 mg", "7.84 g/cm³"),
    ("5a", "5 kg", "-12.724 mg", "5 mg", "7.84 g/cm³"),
    ("10a", "10 kg", "8.2 mg", "10 mg", "7.84 g/cm³"),
    ("0.2a", "0.2 kg", "0.0 mg", "0.2 mg", "8.0 g/cm³"),
]
_FIT = {"a": "0.0012 kg", "b": "1.000031", "c": "-0.00000004 /kg", "largest_reading": "540 kg"}
# The weights on the 60 kg scale, up and then down, and its simulated readings.
_LOADS = [
    ("5a", "5.0000"),
    ("10a", "10.0004"),
    ("20a", "20.0005"),
    ("20a; 10a", "30.0011"),
    ("20a; 20b", "40.0013"),
    ("10a to 20b", "50.0021"),
    ("5a to 20b", "55.0023"),
    ("10a to 20b", "50.0022"),
    ("20a; 20b", "40.0016"),
    ("20a; 10a", "30.0011"),
    ("20a", "20.0008"),
    ("10a", "10.0004"),
    ("5a", "5.0002"),
]


def add_weighing_equipment(lab: SampleLab) -> None:
    weight_set = WeightSet.objects.create(name="Heavy set", description="Sample data")
    for code, nominal, correction, expanded, density in _WEIGHTS:
        values = {"correction": correction, "expanded_uncertainty": expanded, "density": density}
        lab.add_standard("weight", code, values | _TRUE, nominal=nominal, weight_set=weight_set)
    scale = {"expanded_uncertainty": "8 g", "resolution": "1 g"} | _TRUE
    lab.add_standard("balance", "WS-600", scale | _FIT, model="600 kg × 1 g")
    comparator = {"expanded_uncertainty": "0.4 g", "resolution": "0.1 g"} | _TRUE
    comparator |= {"a": "0 kg", "b": "0.99985"}
    lab.add_standard("balance", "WS-60", comparator | {"c": "0 /kg"}, model="60 kg × 0.1 g")
    probe = {"correction": "0.000 °C", "expanded_uncertainty": "0.010 °C", "k": "2"}
    lab.add_standard("thermometer", "T-1b", probe, model="Second water probe")


def scale_picks(lab: SampleLab, scale: str = "WS-600") -> dict[str, str]:
    return lab.bench_picks(scale) | {"second_thermometer": "T-1b"}


def own_standard(lab: SampleLab, kind: str, code: str, item: Item) -> Standard:
    """A standard that has no certificate until `item` is calibrated."""
    return Standard.objects.create(
        kind=kind, code=code, nominal=item.nominal, maker=item.maker, serial=item.serial, item=item
    )


def weight_picks(lab: SampleLab) -> dict[str, str]:
    standards = {f"weights.{i}.weight": code for i, code in enumerate(("20a", "20b", "5a"))}
    return lab.bench_picks("WS-60") | standards | {"sensitivity_weight.weight": "0.2a"}


def scale_sheet(lab: SampleLab) -> tuple[dict[str, Any], dict[str, str]]:
    """The 60 kg scale under the heavy set, and its picks."""
    sheet = completed(lab.example("provers/scale-calibration")) | {
        "instrument": {"nominal_mass": "60 kg", "resolution": "0.1 g"},
        "points": [{"standards": ids.split("; "), "reading": f"{kg} kg"} for ids, kg in _LOADS],
    }
    codes = ("5a", "10a", "20a", "20b")
    return sheet, lab.bench_picks() | {f"weights.{i}.weight": code for i, code in enumerate(codes)}


def add_own_calibrations(lab: SampleLab) -> None:
    weight = lab.add_item(
        "weight", "W45-1", nominal="45 kg", material="Cast iron", customer=None, interval_months=24
    )
    own_standard(lab, "weight", "45a", weight)
    sheet = completed(lab.example("provers/weight-calibration"))
    lab.issue(lab.draft(sheet, weight, picks=weight_picks(lab), days_ago=40))

    sheet = completed(lab.example("provers/direct-weighing")) | _TIMES
    sheet["report_units"] = ["in³", "L"]
    prover = lab.add_item("prover", "P21-1", sheet, customer=None, basis="deliver", **_STEEL)
    own_standard(lab, "prover", "P-21", prover)
    entries = {"instrument.basis": "deliver"}
    lab.issue(lab.draft(sheet, prover, picks=scale_picks(lab), days_ago=30, entries=entries))

    scale = lab.add_item("scale", "WS60-1", nominal="60 kg", customer=None)
    Standard.objects.filter(code="WS-60").update(item=scale)
    sheet, picks = scale_sheet(lab)
    lab.submit(lab.draft(sheet, scale, picks=picks, days_ago=1))


def _substitution_sheet(lab: SampleLab) -> dict[str, Any]:
    """NBSIR 73-287's measure with its own readings of the room, listed weights and a pour."""
    sheet = completed(lab.example("provers/check-standard-pour"))
    sheet["emptied_by"] = "pouring"
    del sheet["air_density"]
    printed = lab.example("provers/nbsir-73-287-from-readings")["runs"][0]
    for name in ("empty", "full", "drained"):
        sheet["runs"][0][name] |= {key: printed[name][key] for key in ("air", "air_corrections")}
    return sheet


def _add_equal_arm_equipment(lab: SampleLab, sheet: dict[str, Any]) -> dict[str, str]:
    """The standards that a double-substitution `sheet` names, and its picks."""
    weight_set = WeightSet.objects.create(name="Equal-arm set", description="Sample data")
    small = {"id": "N-500mg", "nominal": "500 mg", "correction": "0.000 mg"}
    for weight in (*sheet["weights"], sheet["weights"][-1] | small):
        values = {key: str(text) for key, text in weight.items()}
        code, nominal = values.pop("id"), values.pop("nominal")
        lab.add_standard("weight", code, values | _TRUE, nominal=nominal, weight_set=weight_set)
    values = {key: str(text) for key, text in sheet["check_standard"].items()}
    lab.add_standard("prover", values.pop("id"), values, nominal="5 gal")
    balance = {"expanded_uncertainty": "40 mg", "k": "2"}
    lab.add_standard("balance", "EA-30", balance, model="30 kg, equal-arm")
    weights = {f"weights.{i}.weight": weight["id"] for i, weight in enumerate(sheet["weights"])}
    others = {"sensitivity": "N-500mg", "check_standard.standard": sheet["check_standard"]["id"]}
    return scale_picks(lab, "EA-30") | weights | others


def add_customers_vessels(lab: SampleLab) -> None:
    owner = {"customer": lab.add_customer("Specimen Fuel Terminal"), "basis": "deliver"}
    entries = {"instrument.basis": "deliver"}
    substitution = _substitution_sheet(lab)
    preweighed: dict[str, Any] = completed(lab.example("provers/preweighed-water")) | _TIMES
    preweighed["emptying_time"] = "210 s"
    preweighed["runs"] = [run | {"filling_time": "50 min"} for run in preweighed["runs"]]
    bottle_sheet = lab.example("provers/cubic-foot-bottle") | {
        "cubic_foot_bottle": True,
        "emptying_time": "3 min",
        "drain_time": "3 min",
    }
    measure = lab.add_item("test-measure", "39-B", substitution, **owner, **_STEEL)
    large = lab.add_item("prover", "P300-4", preweighed, **owner, **_STEEL)
    bottle = lab.add_item("bottle", "CF-17", bottle_sheet, **owner, material="Copper")
    job = lab.add_job(measure, large, bottle)
    room = {slot: code for slot, code in lab.bench_picks().items() if slot != "balance"}
    picks = _add_equal_arm_equipment(lab, substitution)
    lab.draft(substitution, measure, job, picks=picks, days_ago=0, entries=entries)
    picks = lab.bench_picks("WS-600")
    lab.submit(lab.draft(preweighed, large, job, picks=picks))
    lab.draft(bottle_sheet, bottle, job, picks=room, days_ago=0, entries=entries)


SAMPLES = [(1, add_weighing_equipment), (12, add_own_calibrations), (13, add_customers_vessels)]
