"""The liquid that stays in a measure after emptying (NBSIR 77-1214, section 6)."""

import statistics
from typing import Any

from ...outcomes.outcome import places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...procedure import Procedure
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.outliers import check_scatter
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.rounding import shown, with_unit
from .clingage_series import Conditions, condition_cells, conditions_of, intended_conditions, plots
from .clingage_slips import check_repeats, check_weighings
from .clingage_weighing import SOURCE, ClingageSheet, retained_mass

WEIGHT_DENSITY = 8000.0  # kg/m³, to which trim weights and balances are conventionally referred


def calculate(sheet: ClingageSheet, work: Worksheet) -> None:
    work.state("The measure was weighed dry, then after each emptying, after NBSIR 77-1214, 6.1.1.")
    densities, unit = Densities(sheet, work), _volume_unit(sheet)
    counting = [run for run in sheet.runs if not run.excluded] or sheet.runs
    is_one_way = len(set(intended_conditions(counting))) == 1
    volumes = [_run(sheet, i, densities, unit, is_one_way, work) for i in range(len(sheet.runs))]
    work.stop_on_problems()
    kept = work.counted(sheet.runs, 2, "A test of repeatability")
    runs = [sheet.runs[index] for index in kept]
    by_field: dict[Conditions, dict[str, Uncertain]] = {}
    for index, intended in zip(kept, intended_conditions(runs), strict=True):
        by_field.setdefault(intended, {})[f"runs.{index}"] = volumes[index]
    for alike in by_field.values():
        check_scatter(alike, unit, work)
        check_repeats(alike, unit, work)
    check_weighings(sheet, {index: volumes[index] for index in kept}, work)
    series = {intended: list(alike.values()) for intended, alike in by_field.items()}
    if len(series) == 1:
        _write_mean(sheet, *next(iter(series.items())), unit, work)
    else:
        work.captions["series"] = "Liquid retained, by the way of emptying"
        work.results["series"] = [_series_row(*entry, unit) for entry in series.items()]
    work.plots += plots(runs, [value_of(volumes[index]) for index in kept], unit)
    work.condition("Liquid", (sheet.liquid.name or "Not water") if sheet.liquid else "Water")


def _volume_unit(sheet: ClingageSheet) -> str:
    nominal, first = sheet.instrument.nominal_volume, sheet.runs[0]
    stated = [nominal, first.trim, first.wet_mass, first.retained_mass]
    written = next((quantity.unit for quantity in stated if quantity is not None), "")
    return "in³" if written in ("gal", "in³", "ft³", "lb", "oz") else "mL"


def _run(
    sheet: ClingageSheet,
    index: int,
    densities: Densities,
    unit: str,
    is_one_way: bool,
    work: Worksheet,
) -> Uncertain:
    run, section = sheet.runs[index], f"Run {index + 1}"
    weighed, mass_unit = retained_mass(sheet, index, work)
    # A series states no uncertainty, and a mass that is given was weighed elsewhere.
    is_needed = is_one_way and run.retained_mass is None
    balance = sheet.uncertainty.balance or (None if is_needed else 0.0)
    mass = weighed + work.term("Balance, drained", balance) - work.term("Balance, dry", balance)
    density = _density(sheet, index, densities, work)
    equation = "V = m / ρ"
    numbers = f"{shown(weighed, mass_unit, 7)} / {shown(value_of(density), 'g/cm³', 7)}"
    if any(room.air or room.air_density for room in (run, sheet)):
        air = densities.air(run, section=section)
        volume = mass * (1 - air / WEIGHT_DENSITY) / (density - air)
        equation = "V = m (1 − ρ_a/ρ_s) / (ρ − ρ_a)"
        rho_a = shown(value_of(air), "g/cm³", 4)
        numbers = numbers.replace(" / ", f" × (1 − {rho_a} / 8 g/cm³) / (") + f" − {rho_a})"
    else:
        volume = mass / density
        work.state("As in the source, the buoyancy of air, about 0.1 %, is left out.")
    result = shown(value_of(volume), unit, 7)
    work.step(section, "Volume retained", equation, numbers, result, SOURCE)
    mass_places = places_for(0.01, mass_unit, 4)  # about 0.01 g, in every run
    row = condition_cells(conditions_of(run)) | {
        "retained_mass": value("Mass retained", weighed, mass_unit, places=mass_places),
        "retained_volume": value("Volume retained", volume, unit, places=3 if unit == "in³" else 2),
    }
    work.runs.append(row | ({"excluded": run.excluded} if run.excluded else {}))
    return volume


def _density(sheet: ClingageSheet, index: int, densities: Densities, work: Worksheet) -> Uncertain:
    run, field = sheet.runs[index], f"runs.{index}.water_temperature"
    if sheet.liquid:
        if run.water_density or sheet.water_density:
            place = f"runs.{index}.water_density" if run.water_density else "water_density"
            work.refuse(place, "The sheet names another liquid. Keep one of the two densities.")
        density = sheet.liquid.density_on("liquid", work)
        work.condition("Density of the liquid", shown(density, "g/cm³", 4))
        return density + work.term("Liquid density", sheet.uncertainty.water_density)
    reading = sheet.water_temperature if run.water_temperature is None else run.water_temperature
    if reading is not None:
        t = densities.water_temperature(reading, field)
    elif run.water_density or sheet.water_density:
        t = None
    else:
        work.refuse(field, "Enter it, or name another liquid with its density.", blank=True)
    return densities.water(t, f"Run {index + 1}", run.water_density)


def _write_mean(
    sheet: ClingageSheet,
    conditions: Conditions,
    volumes: list[Uncertain],
    unit: str,
    work: Worksheet,
) -> None:
    mean, label = work.mean_of_runs(volumes, unit), "Volume retained"
    is_exact = isinstance(mean, float)  # one run, and no stated term
    result = value(label, mean, unit, digits=3) if is_exact else work.measured(label, mean, unit)
    work.results["retained_volume"] = result
    numbers = f"({' + '.join(shown(value_of(v), unit, 5) for v in volumes)}) / {len(volumes)}"
    text = shown(value_of(mean), unit, 7)
    work.step("Result", "Mean of the runs that count", "V = Σ V / n", numbers, text, SOURCE)
    if nominal := sheet.instrument.nominal_volume:
        share = value_of(mean) / nominal
        work.results["share"] = value("Share of the nominal volume", share, "%", digits=2)
    for cell in condition_cells(conditions).values():
        work.condition(cell["label"], with_unit(cell["text"], cell["unit"]))


def _series_row(conditions: Conditions, volumes: list[Uncertain], unit: str) -> dict[str, Any]:
    estimates, places = [value_of(volume) for volume in volumes], 3 if unit == "in³" else 2
    row = condition_cells(conditions) | {
        "runs": value("Runs", len(estimates), ""),
        "retained_volume": value("Mean", statistics.fmean(estimates), unit, places=places),
    }
    if len(estimates) > 1:
        row["sd"] = value("Standard deviation", statistics.stdev(estimates), unit, places=places)
    return row


PROCEDURES = [
    Procedure(
        "clingage",
        "Clingage test",
        "NBSIR 77-1214, section 6",
        ClingageSheet,
        calculate,
        report_title="Report of Clingage Test",
        calibrates=False,
        reports_runs=True,
        version=2,
        terms=(ListedTerm("balance", "Balance", "uncertainty.balance"),),
    )
]
