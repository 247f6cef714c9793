"""One run of a loading-rack test: from the prover to each of the meter's registers."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...corrections import Correction
from ...outcomes.outcome import value
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.rounding import shown, significant
from .loading_rack_sheet import RackRun, RackSheet
from .product import Factors, ProductFactors
from .proving import Draft, Proving

SOURCE = "NBSIR 77-1214, 16.3.3.2 and 18"

OPEN_RUN = Correction(
    "open-run-not-judged",
    "A run into an open prover, made only for comparison, no longer decides a meter's verdict.",
)
POSTED_TEMPERATURE = Correction(
    "posted-temperature",
    "A tank's posted temperature is no longer taken as exact where it stands in for the meter's.",
)


class Registers(NamedTuple):
    gross: Draft | None
    net: Draft | None
    readings: Mapping[str, Any] = {}  # its row of the way from the prover to the meter
    is_judged: bool = True


def shell_under_pressure(pressure: float, diameter: float, wall: float, modulus: float) -> float:
    """CPS = 1 + P D / (E t): twice the hoop strain of a thin cylinder.

    >>> round(shell_under_pressure(0.3, 95, 0.1875, 30e6), 9)
    1.000005067
    """
    return 1 + pressure * diameter / (modulus * wall)


def is_open(sheet: RackSheet, draft: Draft) -> bool:
    """Whether the run was made into an open prover, on a sheet that has closed ones too."""
    ways = [run.vapor_return for run in sheet.runs if not run.excluded]
    return sheet.runs[draft.position].vapor_return is False and True in ways


def is_comparison(sheet: RackSheet, index: int) -> bool:
    """Whether the run went into an open prover, beside one with vapor return at its flow."""
    run = sheet.runs[index]
    beside = [one for one in sheet.runs if one.flow == run.flow and not one.excluded]
    return run.vapor_return is False and any(one.vapor_return for one in beside)


def prove_run(sheet: RackSheet, index: int, product: ProductFactors, proving: Proving) -> Registers:
    run, work, unit = sheet.runs[index], proving.work, proving.unit
    section = f"Run {index + 1}"
    _check_entries(run, index, proving)
    t = proving.temperature(run.prover_temperature, index, "prover")
    volume = _under_pressure(sheet, run, proving.volume(index, run, t), section, proving)
    in_prover = product.at(t, run.prover_pressure, run.prover_table_factor, section, ", prover")
    if not run.excluded:
        product.check_stated(run.prover_table_factor, t, f"runs.{index}.prover_table_factor")
    net_volume = volume * in_prover.combined
    work.step(
        section,
        f"Volume delivered, at {sheet.product.base}",
        "V_net = V_p CTL_p CPL_p",
        f"{shown(value_of(volume), unit)} × {_factors_text(in_prover)}",
        shown(value_of(net_volume), unit),
        SOURCE,
    )
    row: dict[str, Any] = {}
    gross = net = None
    places, degrees = proving.places, run.prover_temperature.unit
    readings = {
        "run": str(index + 1),
        "neck": proving.neck_value(index),
        "prover_temperature": value("Prover", t, degrees, places=1),
        "prover_volume": value("In the prover", volume, unit, places=places),
        "prover_factor": value("Factor, prover", in_prover.combined, "", places=5),
    }
    if run.net is not None:
        readings["net_delivered"] = value("Net delivered", net_volume, unit, places=places)
    if run.gross is None:
        row["net_delivered"] = proving.delivered(index, "Net delivered", net_volume)
    else:
        t_meter = _meter_temperature(sheet, index, proving)
        at_meter = _meter_factors(run, index, t_meter, product)
        delivered = net_volume / at_meter.combined
        readings["meter_temperature"] = value("Meter", t_meter, degrees, places=1)
        if (gauge := run.meter_pressure) is not None:
            readings["meter_pressure"] = value("Meter", gauge, gauge.unit, digits=4)
        readings["factor_at_meter"] = value("Factor, meter", at_meter.combined, "", places=5)
        readings["delivered"] = value("Delivered", delivered, unit, places=places)
        work.step(
            section,
            "Volume delivered, at the meter's temperature and pressure",
            "V_d = V_net / (CTL_m CPL_m)",
            f"{shown(value_of(net_volume), unit)} / ({_factors_text(at_meter)})",
            shown(value_of(delivered), unit),
            SOURCE,
        )
        row["gross"] = value("Gross", run.gross, unit)
        row["delivered"] = proving.delivered(index, "Delivered", delivered)
        gross = proving.judge(index, run, delivered, run.gross)
        row |= _error_cells(gross, "", proving)
        if run.net is not None:  # 18.0, step 25: the compensator by itself
            difference = run.gross * value_of(at_meter.ctl) - run.net
            label = "Corrected gross less net"
            row["compensator_error"] = proving.error_value(label, difference, detail=True)
    if run.net is not None:
        net = proving.judge(index, run, net_volume, run.net, "net")
        row |= {"net": value("Net", run.net, unit)} | _error_cells(net, "net_", proving)
    drafts = [draft for draft in (gross, net) if draft]
    flow = {"flow": run.flow, **proving.rate_cells(drafts[0]), **_setting_cells(run)}
    row = flow | row | proving.verdict_cells(*drafts)
    is_judged = not is_comparison(sheet, index)
    if not is_judged and row.get("verdict", "pass") != "pass":
        is_judged = not work.is_corrected(OPEN_RUN)
        if not is_judged:
            del row["verdict"]
    work.runs.append(row if is_judged else row | {"note": "to compare"})
    return Registers(gross, net, readings, is_judged)


def _check_entries(run: RackRun, index: int, proving: Proving) -> None:
    work, field = proving.work, f"runs.{index}"
    if run.gross is None and run.net is None:
        work.refuse(f"{field}.gross", "Enter the gross reading, the net one, or both.", blank=True)
    if run.compensator == "off" and run.net is not None:
        cause = "With the compensator off, the register shows the gross volume. Enter it as that."
        work.problem(f"{field}.net", cause)
    if run.compensator == "on" and run.net is None:
        cause = "With the compensator on, the register shows the net volume. Enter it as that."
        work.refuse(f"{field}.net", cause, blank=True)
    stated = {"prover": run.prover_table_factor, "meter": run.meter_table_factor}
    missing = [place for place, factor in stated.items() if factor is None]
    if run.gross is not None and len(missing) == 1:
        cause = "Old and new tables differ. State both factors of a run, or neither."
        work.refuse(f"{field}.{missing[0]}_table_factor", cause, blank=True)


def _under_pressure(
    sheet: RackSheet, run: RackRun, volume: Uncertain, section: str, proving: Proving
) -> Uncertain:
    prover, pressure, work = sheet.prover, run.prover_pressure, proving.work
    if not pressure:
        return volume
    if not (prover.diameter and prover.wall_thickness and prover.modulus):
        cause = "Without its diameter, wall and modulus, the shell is not corrected for pressure."
        work.finding("shell-pressure", "prover.diameter", cause, "note")
        return volume
    factor = shell_under_pressure(pressure, prover.diameter, prover.wall_thickness, prover.modulus)
    work.state("The prover's shell is corrected for pressure as a thin cylinder.")
    work.step(
        section,
        "Volume in the prover, under pressure",
        "V_p [1 + P D / (E t)]",
        f"{shown(value_of(volume), proving.unit)} × [1 + {pressure.text} × {prover.diameter.text}"
        f" / ({prover.modulus.text} × {prover.wall_thickness.text})]",
        shown(value_of(volume) * factor, proving.unit),
        "Hoop strain of a thin cylinder",
    )
    return volume * factor


def _meter_temperature(sheet: RackSheet, index: int, proving: Proving) -> Uncertain:
    run, work, field = sheet.runs[index], proving.work, f"runs.{index}.meter_temperature"
    if run.meter_temperature is not None:
        return proving.temperature(run.meter_temperature, index, "meter")
    posted = sheet.posted_temperature
    if posted is None:
        work.refuse(field, "Enter it, or else the tank's posted temperature.", blank=True)
    cause = "The tank's posted temperature stands in for this. It may be days old."
    work.finding("posted-temperature", field, cause)
    work.state("Where none was read at the meter, the tank's posted temperature was used.")
    # It is no better than a reading, and the product may as well have been at the prover's.
    stated = sheet.uncertainty.product_temperature or 0.0
    gaps = [abs(one.prover_temperature - posted) for one in sheet.runs if not one.excluded]
    gap = max(gaps, default=0.0)
    u = math.hypot(stated, round(gap, 9) / math.sqrt(3))
    if not (u and work.is_corrected(POSTED_TEMPERATURE)):
        return float(posted)
    return posted + work.term("Posted temperature", u, posted.unit, estimate=posted)


def _meter_factors(run: RackRun, index: int, t: Uncertain, product: ProductFactors) -> Factors:
    if not run.excluded:
        product.check_stated(run.meter_table_factor, t, f"runs.{index}.meter_table_factor")
    return product.at(t, run.meter_pressure, run.meter_table_factor, f"Run {index + 1}", ", meter")


def _factors_text(factors: Factors) -> str:
    return " × ".join(significant(value_of(factor), 10) for factor in factors)


def _error_cells(draft: Draft, prefix: str, proving: Proving) -> dict[str, Any]:
    name, factor = "Net error" if prefix else "Error", draft.meter_factor
    return {
        f"{prefix}error": proving.error_value(name, draft.error),
        f"{prefix}error_per_1000": value(
            f"{name} per 1000", draft.per_thousand, "", places=2, detail=True
        ),
        f"{prefix}meter_factor": value(
            "Net factor" if prefix else "Meter factor", factor, "", places=5, detail=True
        ),
    }


def _setting_cells(run: RackRun) -> dict[str, str]:
    cells: dict[str, str] = {"compensator": run.compensator} if run.compensator else {}
    if run.vapor_return is not None:
        cells["vapor_return"] = "yes" if run.vapor_return else "no"
    return cells
