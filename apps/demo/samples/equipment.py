"""The sample laboratory's weights, balances and room instruments."""

from apps.standards.models import WeightSet

from ..sample_lab import SampleLab

# ID, nominal, correction, U, density. "S" is the weight of the SOP 14 example.
_WEIGHTS = [
    ("S", "2 kg", "0.000123 g", "2 mg", "7.95 g/cm³"),
    ("A", "200 g", "0.496 mg", "0.2 mg", "7.95 g/cm³"),
    ("B", "500 g", "0.114 mg", "0.5 mg", "7.95 g/cm³"),
    ("C", "200 g", "-0.138 mg", "0.2 mg", "7.95 g/cm³"),
    ("D", "100 g", "0.035 mg", "0.1 mg", "8.03 g/cm³"),
]
# Kind, ID, model, correction, U. No corrections, so that the sources' examples keep their results.
_INSTRUMENTS = [
    ("balance", "B-5", "5 kg × 1 mg", "", "2 mg"),
    ("balance", "B-02", "220 g × 0.1 mg", "", "0.2 mg"),
    ("thermometer", "T-1", "Water probe", "0.000 °C", "0.008 °C"),
    ("thermometer", "T-2", "Air probe", "0.00 °C", "0.05 °C"),
    ("barometer", "P-1", "Digital", "0.00 mmHg", "0.15 mmHg"),
    ("hygrometer", "H-1", "Capacitive", "0.0 %", "2.0 %"),
]


def add_equipment(lab: SampleLab) -> None:
    weight_set = WeightSet.objects.create(name="Working set 1", description="Sample data")
    for code, nominal, correction, expanded, density in _WEIGHTS:
        values = {"correction": correction, "expanded_uncertainty": expanded, "density": density}
        lab.add_standard(
            "weight",
            code,
            values | {"k": "2", "mass_basis": "true"},
            nominal=nominal,
            weight_set=weight_set,
        )
    for kind, code, model, correction, expanded in _INSTRUMENTS:
        values = {"expanded_uncertainty": expanded, "k": "2"}
        values |= {"correction": correction} if correction else {}
        values |= {"resolution": model.partition(" × ")[2]} if kind == "balance" else {}
        lab.add_standard(kind, code, values, model=model, serial=f"SN-{code}")
    overdue = {"correction": "0.03 °C", "expanded_uncertainty": "0.02 °C", "k": "2"}
    lab.add_standard("thermometer", "T-3", overdue, model="Spare probe", due_in=-20)


SAMPLES = [(0, add_equipment)]
