"""NIST SOP 14: its own example as a report and as a draft, and simulated sheets beside it."""

from ..sample_lab import SampleLab
from .budgets import as_printed, completed


def add_glassware(lab: SampleLab) -> None:
    printed = as_printed(lab.example("glassware/sop14-as-printed"))
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    flask = lab.add_item("flask", "321", printed, material="Soda-lime glass")
    twin = lab.add_item("flask", "322", printed, material="Soda-lime glass", tolerance="0.60 mL")
    job = lab.add_job(flask, twin)
    lab.issue(lab.draft(printed, flask, job, picks=picks, days_ago=6))
    tolerance = {"instrument.tolerance": twin.tolerance}
    lab.draft(printed, twin, job, picks=picks, days_ago=0, entries=tolerance)

    two_point = completed(lab.example("glassware/two-point"))
    two_point |= {"emptied_by": "pouring", "delivery_time": "30 s", "drain_time": "10 s"}
    buret_sheet = completed(
        lab.example("glassware/buret"),
        usual_neck_diameter="11 mm",
        process={"sd": "0.004 mL", "dof": 30},
    )
    buret_sheet |= {"emptied_by": "tip", "delivery_time": "95 s"}
    glass = {"material": "Borosilicate glass", "customer": lab.add_customer("Placeholder Dairy")}
    delivering = lab.add_item("flask", "F-500-07", two_point, **glass)
    buret = lab.add_item("buret", "BU-50-12", buret_sheet, **glass)
    job = lab.add_job(delivering, buret)
    weights = {
        "empty_weights.0.weight": "A",
        "filled_weights.0.weight": "B",
        "filled_weights.1.weight": "C",
    }
    lab.submit(lab.draft(two_point, delivering, job, picks=lab.bench_picks() | weights))
    lab.issue(
        lab.draft(
            buret_sheet, buret, job, picks=lab.bench_picks("B-02") | {"weights.0.weight": "D"}
        )
    )


SAMPLES = [(10, add_glassware)]
