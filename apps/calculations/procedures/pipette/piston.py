"""The procedure `piston-pipette`: each series' mean, errors, budget and verdict."""

import statistics
from typing import Any, NamedTuple

from ...outcomes.outcome import Value, places_for, value
from ...outcomes.vessel_results import to_places_of
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.vessels import volume_at_reference
from ...procedure import Procedure
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.uncertain import Uncertain, standard_deviation, value_of
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import Dimension
from ..vessels.terms import resolution_error
from .deliveries import Deliveries, deliveries_of
from .equations import BALANCE_WEIGHT_DENSITY, delivered_mass, z_factor
from .limits import Limit, limit_at, limits_by_setting, state_limits, verdict_of
from .method_checks import REFERENCE_METHOD, departures
from .reading_checks import check_evaporation, check_plausible, check_readings
from .sheet import PistonSheet
from .wording import describe, error_plot, state_method

NAME = "piston-pipette"

# No budget for this method was found in print. These are its usual terms.
TERMS = (
    ListedTerm("balance", "Balance", "uncertainty.balance"),
    ListedTerm("evaporation", "Evaporation", "uncertainty.evaporation"),
    ListedTerm("water_temperature", "Water temperature", "uncertainty.water_temperature"),
    ListedTerm("water_density", "Water density", "uncertainty.water_density"),
    ListedTerm("air_density", "Air density", "uncertainty.air_density"),
    ListedTerm("expansion", "Coefficient of expansion", "uncertainty.expansion", words="expansion"),
    ListedTerm("air_cushion", "Air cushion", "uncertainty.air_cushion"),
    ListedTerm("setting", "Setting of the volume", "uncertainty.setting", words="setting|dial"),
    ListedTerm("handling", "Handling", "uncertainty.handling", words="handling|operator"),
)


class _Shared(NamedTuple):
    """What all series have in common. A delivery's volume is (its mass + `mass`) × `factor`."""

    mass: Uncertain
    factor: Uncertain
    volume_errors: Uncertain
    source: str


def calculate(sheet: PistonSheet, work: Worksheet) -> None:
    item = sheet.instrument
    unit = item.nominal_volume.unit
    loss = _evaporation(sheet, work)
    tested = deliveries_of(sheet, work)
    lighter = departures(sheet, tested, work)
    state_method(lighter, work)
    shared = _shared(sheet, loss, "" if lighter else REFERENCE_METHOD, work)
    limits = limits_by_setting(item.limits, item.nominal_volume) if item.limits else []
    rows = [_series(one, sheet, shared, limits, work) for one in tested]
    check_readings(sheet, tested, work)
    work.results = {
        "largest_systematic_error": _largest("systematic_error", rows),
        "largest_random_error": _largest("random_error", rows),
        **work.results,
        "series": rows,
    }
    work.captions["series"] = "Results at each volume"
    if item.limits:
        state_limits(limits, item.limits.source, unit, work)
    work.plots.append(error_plot(sheet, tested, rows, limits))
    describe(sheet, tested, loss, work)


def _evaporation(sheet: PistonSheet, work: Worksheet) -> float:
    blank = sheet.blank_cycles
    if blank is None:
        check_evaporation(sheet.evaporation or 0.0, "evaporation", work)
        return sheet.evaporation or 0.0
    if sheet.evaporation is not None:
        work.problem("evaporation", "The blank cycles give this too. Keep one of the two.")
    loss = (blank.before - blank.after) / blank.count
    check_evaporation(loss, "blank_cycles.after", work)
    work.step(
        "Room",
        "Evaporation in one cycle",
        "m_e = (m_before − m_after) / n",
        f"({blank.before.text} − {blank.after.text}) / {blank.count}",
        shown(loss, "mg", 6),
        "Blank cycles",
    )
    return loss


def _shared(sheet: PistonSheet, loss: float, source: str, work: Worksheet) -> _Shared:
    item, stated, densities = sheet.instrument, sheet.uncertainty, Densities(sheet, work)
    air = densities.air()
    water_readings = sheet.water_temperature
    mean_reading = Quantity.from_si(statistics.fmean(water_readings), water_readings[0].unit)
    t = densities.water_temperature(mean_reading, "water_temperature")
    water = densities.water(t, "Room")
    z = z_factor(water, air)
    work.step(
        "Room",
        "Volume for each milligram indicated",
        "Z = (1 − ρ_a/ρ_b) / (ρ_w − ρ_a)",
        f"(1 − {significant(value_of(air))}/{BALANCE_WEIGHT_DENSITY:.0f}) / "
        f"({shown(value_of(water), 'kg/m³', 8)} − {shown(value_of(air), 'kg/m³', 7)})",
        shown(value_of(z), "µL/mg", 8),
        source,
    )
    work.results["z"] = value("Z", z, "µL/mg", places=6, detail=True)
    expansion = item.expansion or 0.0
    gamma = expansion + work.term("Coefficient of expansion", stated.expansion, estimate=expansion)
    factor = volume_at_reference(z, gamma, t, item.reference_temperature)
    weighing_error = work.term("Balance, after a delivery", stated.balance) - work.term(
        "Balance, before a delivery", stated.balance
    )
    if stated.balance_resolution:
        after = resolution_error("after a delivery", sheet, work)
        before = resolution_error("before a delivery", sheet, work)
        weighing_error = weighing_error + after - before
    evaporated = loss + work.term("Evaporation", stated.evaporation, estimate=loss)

    volume_errors = work.other_terms(item.nominal_volume.unit)
    of_the_delivery = {"Handling": stated.handling}
    if item.apparatus == "air-displacement":
        of_the_delivery["Air cushion"] = stated.air_cushion
    for name, u in of_the_delivery.items():
        if _is_share(u):
            factor = factor * (1 + work.term(name, u))
        else:
            volume_errors = volume_errors + work.term(name, u)
    if not item.fixed:
        whole = item.nominal_volume if _is_share(stated.setting) else 1
        volume_errors = volume_errors + work.term("Setting of the volume", stated.setting) * whole
    mass = delivered_mass(weighing_error, evaporated, sheet.weighing)
    return _Shared(mass, factor, volume_errors, source)


def _is_share(u: Quantity | None) -> bool:
    return u is not None and u.dimension is Dimension.RATIO


def _series(
    one: Deliveries, sheet: PistonSheet, shared: _Shared, limits: list[Limit], work: Worksheet
) -> dict[str, Any]:
    unit, masses = sheet.instrument.nominal_volume.unit, list(one.counted.values())
    offset, factor = value_of(shared.mass), value_of(shared.factor)
    volumes = [(mass + offset) * factor for mass in masses]
    # The model is linear in the mass, so the errors go through the mean alone.
    mean_mass = statistics.fmean(masses)
    mean = (mean_mass + shared.mass) * shared.factor + shared.volume_errors
    # A name of its own for each series, whose setting and channel another may repeat.
    repeatability = work.repeatability(volumes, unit, f"series {one.index + 1}")
    measured = work.measured("Mean volume", mean + repeatability, unit) | {"of": one.name}
    centre, spread = value_of(mean), standard_deviation(volumes)
    error = centre - one.set_volume
    row: dict[str, Any] = {"set_volume": value("Set volume", one.set_volume, unit)}
    if "channel" in one.name:
        row["channel"] = value("Channel", one.channel, "")
    row |= {
        "mean": measured,
        "systematic_error": to_places_of(measured, "Systematic error", error),
        "systematic_error_percent": value(
            "Systematic error", error / one.set_volume, "%", places=2
        ),
        "random_error": _random_error(measured, spread),
        "random_error_percent": value("Random error", spread / centre, "%", places=3),
    }
    limit = limit_at(one.set_volume, limits) if limits else None
    if limit:
        row["verdict"] = verdict_of(measured, spread, one.set_volume, limit, work)
    check_plausible(one, centre, limit.systematic if limit else 0, sheet, work)
    sign = "−" if sheet.weighing == "removing" else "+"
    work.step(
        one.name,
        f"Mean of {len(masses)} deliveries",
        f"V = (m {sign} m_e) Z [1 − γ (t_w − t_ref)]",
        f"({shown(mean_mass, 'mg')} {sign} {shown(abs(offset), 'mg', 6)}) × "
        f"{shown(factor, 'µL/mg', 8)}",
        shown(centre, unit, 8),
        shared.source,
    )
    work.step(
        one.name,
        "Random error",
        "s = √[Σ (V_i − V)² / (n − 1)]",
        "",
        shown(spread, unit, 5),
        shared.source,
    )
    return row


def _random_error(mean: Value, spread: float) -> Value:
    """To the mean's last place, and to two digits at least."""
    places = len(mean["text"].partition(".")[2])
    places = max(places, places_for(spread, mean["unit"], 2)) if spread else places
    return value("Random error", spread, mean["unit"], places=places)


def _largest(key: str, rows: list[dict[str, Any]]) -> Value:
    largest = max((row[key] for row in rows), key=lambda result: abs(result["value"]))
    return dict(largest, label=f"Largest {largest['label'].lower()}", detail=True)


PROCEDURES = [
    # A lighter test may not cite the reference method, so only a full one's statements do.
    Procedure(
        NAME,
        "Piston apparatus, by weighing",
        "Gravimetric method for piston apparatus",
        PistonSheet,
        calculate,
        terms=TERMS,
    )
]
