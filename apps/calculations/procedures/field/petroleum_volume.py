"""The net volume of a petroleum liquid, by API MPMS 11.1 or by a factor from a printed table."""

from ...outcomes.outcome import places_for, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Run, Sheet
from ...values.rounding import shown, significant
from ..gas.unit_system import is_inch_pound
from ..meters.steady import column
from .plain_results import in_report_units, note_unused_uncertainty
from .product import GaugePressure, Product, ProductFactors, ProductTemperature, TableFactor
from .product_slips import check_temperatures


class Batch(Run):
    volume: f.PositiveVolume
    temperature: ProductTemperature
    pressure: GaugePressure | None = None
    factor: TableFactor | None = None


class PetroleumSheet(Sheet):
    product: Product = Product()
    runs: f.SomeRows[Batch]


def calculate(sheet: PetroleumSheet, work: Worksheet) -> None:
    product, unit = ProductFactors(sheet.product, work), sheet.runs[0].volume.unit
    places = places_for(max(run.volume for run in sheet.runs), unit, 6)
    label, nets = f"Net volume at {sheet.product.base}", []
    for index, run in enumerate(sheet.runs):
        section = f"Run {index + 1}"
        factors = product.at(float(run.temperature), run.pressure, run.factor, section)
        if not run.excluded:
            product.check_stated(run.factor, float(run.temperature), f"runs.{index}.factor")
        nets.append(run.volume * factors.combined)
        work.step(
            section,
            label,
            "V_net = V CTL CPL",
            f"{run.volume.text} × {significant(factors.ctl, 10)} × {significant(factors.cpl, 10)}",
            shown(nets[-1], unit),
            "NBSIR 77-1214, Exhibit 15",
        )
        row: dict[str, object] = {
            "volume": value("Gross volume", run.volume, unit),
            "temperature": value("Temperature", run.temperature, sheet.runs[0].temperature.unit),
        }
        if run.pressure is not None:
            row["pressure"] = value("Gauge pressure", run.pressure, run.pressure.unit)
            row["ctl"] = value("CTL", factors.ctl, "", places=5)
            row["cpl"] = value("CPL", factors.cpl, "", places=5)
        row["factor"] = value("Factor", factors.combined, "", places=5)
        row["net_volume"] = value(label, nets[-1], unit, places=places)
        work.runs.append(row | ({"excluded": run.excluded} if run.excluded else {}))
    kept = work.counted(sheet.runs, 1, "A net volume")
    net = value(label, sum(nets[index] for index in kept), unit, places=places)
    gross = sum(sheet.runs[index].volume for index in kept)
    work.results["net_volume"] = in_report_units(net, work)
    work.results["gross_volume"] = value("Gross volume", gross, unit, places=places)
    work.results["factor"] = value("Factor", sum(nets[i] for i in kept) / gross, "", places=5)
    note_unused_uncertainty(work)
    temperatures, liquid = column(sheet.runs, "temperature"), product.known_liquid
    check_temperatures(temperatures, liquid, None, is_inch_pound(unit), work)
    if sheet.product.base_temperature is None and sheet.runs[0].temperature.unit != "°F":
        cause = "It is taken as 60 °F, which is not 15 °C. State the one that you mean."
        work.finding("base-temperature", "product.base_temperature", cause)
    work.captions["runs"] = "Volumes"
    work.state("Factors are applied unrounded.")
    if len(sheet.runs) > 1:
        work.state("The result is the sum of the volumes that count.")


PROCEDURES = [
    Procedure(
        "petroleum-volume",
        "Net volume of petroleum",
        "API MPMS 11.1; NBSIR 77-1214, Exhibit 15",
        PetroleumSheet,
        calculate,
        report_title="Statement of Net Volume",
        calibrates=False,
        reports_runs=True,
    )
]
