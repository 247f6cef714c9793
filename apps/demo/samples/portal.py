"""The sample customer's own prover: two years of reports, and soon due again."""

from typing import Any

from ..sample_lab import SampleLab
from .weighing import scale_picks


def add_customers_prover(lab: SampleLab) -> None:
    sheet = lab.example("provers/direct-weighing")
    sheet |= {"emptying_time": "48 s", "drain_time": "30 s"}
    details = {"basis": "deliver", "material": "Stainless steel", "property_number": "Truck 4"}
    prover = lab.add_item("prover", "P21-7", sheet, interval_months=12, **details)
    chosen: dict[str, Any] = {"picks": scale_picks(lab), "entries": {"instrument.basis": "deliver"}}
    for days_ago, grams in ((710, 3), (345, 0)):
        rows = {key: [_heavier(r, grams) for r in sheet[key]] for key in ("runs", "neck_points")}
        job = lab.add_job(prover, days_ago=days_ago + 3, shipped=True)
        lab.issue(lab.draft(sheet | rows, prover, job, days_ago=days_ago, **chosen))


def _heavier(row: dict[str, Any], grams: int) -> dict[str, Any]:
    return row | {"full": f"{float(row['full'].removesuffix(' kg')) + grams / 1000:.3f} kg"}


SAMPLES = [(11, add_customers_prover)]
