"""The liquid that stays in a measure after emptying (NBSIR 77-1214, section 6)."""

import statistics
from collections.abc import Sequence
from typing import Any

from ...densities import Densities
from ...outcome import Series, value
from ...procedure import Procedure
from ...rounding import shown
from ...uncertain import Uncertain, value_of
from ...units import in_unit
from ...worksheet import Worksheet
from .clingage_weighing import SOURCE, ClingageRun, ClingageSheet, retained_mass

WEIGHT_DENSITY = 8000.0  # kg/m³, to which trim weights and balances are conventionally referred
# What section 6 varies, one at a time: key, label and unit.
VARIABLES = (
    ("emptying_time", "Emptying time", "s"),
    ("drain_time", "Drain time", "s"),
    ("angle", "Angle from the vertical", "°"),
)


def calculate(sheet: ClingageSheet, work: Worksheet) -> None:
    work.state("The measure was weighed dry, then after each emptying, after NBSIR 77-1214, 6.1.1.")
    densities, unit = Densities(sheet, work), _volume_unit(sheet)
    volumes = [_run(sheet, index, densities, unit, work) for index in range(len(sheet.runs))]
    work.stop_on_problems()
    kept = work.counted(sheet.runs, 2, "A test of repeatability")
    series: dict[tuple[float | None, ...], list[Uncertain]] = {}
    for index in kept:
        series.setdefault(_conditions(sheet.runs[index]), []).append(volumes[index])
    if len(series) == 1:
        _write_mean(sheet, *next(iter(series.items())), unit, work)
    else:
        work.captions["series"] = "Liquid retained, by the way of emptying"
        work.results["series"] = [_series_row(*entry, unit) for entry in series.items()]
    _plot([(sheet.runs[i], value_of(volumes[i])) for i in kept], unit, work)
    work.condition("Liquid", (sheet.liquid.name or "Not water") if sheet.liquid else "Water")


def _volume_unit(sheet: ClingageSheet) -> str:
    nominal, first = sheet.instrument.nominal_volume, sheet.runs[0]
    stated = [nominal, first.trim, first.wet_mass, first.retained_mass]
    written = next((quantity.unit for quantity in stated if quantity is not None), "")
    return "in³" if written in ("gal", "in³", "ft³", "lb", "oz") else "mL"


def _conditions(run: ClingageRun) -> tuple[float | None, ...]:
    stated = (getattr(run, key) for key, _, _ in VARIABLES)
    return tuple(None if given is None else round(given, 9) for given in stated)


def _condition_cells(conditions: Sequence[float | None]) -> dict[str, Any]:
    pairs = zip(VARIABLES, conditions, strict=True)
    return {
        key: value(label, x, unit, digits=5) for (key, label, unit), x in pairs if x is not None
    }


def _run(
    sheet: ClingageSheet, index: int, densities: Densities, unit: str, work: Worksheet
) -> Uncertain:
    run, section = sheet.runs[index], f"Run {index + 1}"
    weighed, mass_unit = retained_mass(sheet, index, work)
    balance = sheet.uncertainty.balance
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
    row = _condition_cells(_conditions(run)) | {
        "retained_mass": value("Mass retained", weighed, mass_unit, digits=4),
        "retained_volume": value("Volume retained", volume, unit, places=3 if unit == "in³" else 2),
    }
    work.runs.append(row | ({"excluded": run.excluded} if run.excluded else {}))
    return volume


def _density(sheet: ClingageSheet, index: int, densities: Densities, work: Worksheet) -> Uncertain:
    run, field = sheet.runs[index], f"runs.{index}.water_temperature"
    if sheet.liquid:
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
    conditions: Sequence[float | None],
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
    for cell in _condition_cells(conditions).values():
        work.condition(cell["label"], f"{cell['text']} {cell['unit']}".replace(" °", "°"))


def _series_row(
    conditions: Sequence[float | None], volumes: list[Uncertain], unit: str
) -> dict[str, Any]:
    estimates, places = [value_of(volume) for volume in volumes], 3 if unit == "in³" else 2
    row = _condition_cells(conditions) | {
        "runs": value("Runs", len(estimates), ""),
        "retained_volume": value("Mean", statistics.fmean(estimates), unit, places=places),
    }
    if len(estimates) > 1:
        row["sd"] = value("Standard deviation", statistics.stdev(estimates), unit, places=places)
    return row


def _plot(runs: list[tuple[ClingageRun, float]], unit: str, work: Worksheet) -> None:
    """A plot against each thing that was varied. Runs that differ in another are kept apart."""
    table = [(_conditions(run), in_unit(volume, unit)) for run, volume in runs]
    varied = [i for i in range(len(VARIABLES)) if len({row[i] for row, _ in table} - {None}) > 1]
    for position in varied:
        _, label, x_unit = VARIABLES[position]
        points: dict[str, list[tuple[float, float]]] = {}
        for row, volume in table:
            if (x := row[position]) is not None:
                held = _condition_cells(
                    [c if i in varied and i != position else None for i, c in enumerate(row)]
                )
                name = ", ".join(f"{c['label']} {c['text']} {c['unit']}" for c in held.values())
                points.setdefault(name or "Runs", []).append((in_unit(x, x_unit), volume))
        series = [
            Series(label=name, style="points", x=[x for x, _ in xy], y=[y for _, y in xy])
            for name, xy in points.items()
        ]
        work.plots.append(
            {
                "title": f"Liquid retained against {label.lower()}",
                "x_label": f"{label} ({x_unit})",
                "y_label": f"Volume retained ({unit})",
                "series": series,
            }
        )


PROCEDURES = [
    Procedure(
        "clingage",
        "Clingage test",
        "NBSIR 77-1214, section 6",
        ClingageSheet,
        calculate,
        report_title="Report of Clingage Test",
        reports_runs=True,
    )
]
