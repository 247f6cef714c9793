"""The test of a loading-rack meter with a large prover (NBSIR 77-1214, 14 to 18)."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...physics.densities import span_text
from ...procedure import Procedure
from ...values.rounding import significant
from ..meters.steady import column
from . import meter_agreement, meter_checks, meter_slips, sales
from .api_mpms import SIXTY_FAHRENHEIT
from .compensator import check_compensator
from .loading_rack_plot import plot_errors
from .loading_rack_runs import SOURCE, is_open, prove_run
from .loading_rack_sheet import RackSheet
from .meter_checklists import LOADING_RACK
from .meter_checks import at_flow, mean_rate
from .meter_means import CAPTION, Means, draft_size
from .meter_sheet import FLOWS, PROVER_TERM, TEMPERATURE_TERM
from .product import ProductFactors
from .proving import Draft, Proving
from .vapor_return import write_difference

_READINGS = (
    "From the prover to the meter. Its volume times its factor is the net volume delivered, "
    "and that over the meter's factor is the gross"
)


def calculate(sheet: RackSheet, work: Worksheet) -> None:
    work.state("The meter delivered into a wetted, level prover, after NBSIR 77-1214, section 18.")
    proving = Proving(sheet, sheet.prover.volume.unit, SOURCE, work)
    product = ProductFactors(sheet.product, work)
    runs = [prove_run(sheet, index, product, proving) for index in range(len(sheet.runs))]
    counted = [runs[index] for index in work.counted(sheet.runs, 1, SOURCE)]
    gross = [run.gross for run in counted if run.gross]
    net = [run.net for run in counted if run.net]
    in_service = _as_in_service(sheet, gross, work), _as_in_service(sheet, net, work)
    _write_means(*in_service, proving)
    work.results["readings"], work.captions["readings"] = [r.readings for r in runs], _READINGS
    meter_checks.describe(proving)
    _compare_vapor_return(sheet, gross or net, work)
    meter_checks.check_runs([*gross, *net], {"normal": 1, "slow": 1}, proving)
    registered = sum(run.gross or run.net or 0.0 for run in sheet.runs)
    checks = _agreement(*in_service, proving) + _paper_checks(sheet, work)
    checks += meter_checks.totalizer_check(sheet, registered, work)
    failures = meter_checks.report_checks(checks, LOADING_RACK, sheet.checklist, proving)
    judged = [draft for draft in (*gross, *net) if runs[draft.position].is_judged]
    proving.conclude(judged, failures)
    _check_procedure(sheet, gross, net, work)
    _check_open_runs(sheet, [*gross, *net], judged, proving)
    meter_agreement.check_neck_places([*net, *gross], proving)
    meter_slips.check_rack_runs(sheet.runs, product.known_liquid, work)
    meter_slips.check_meter_pressures(sheet.runs, sheet.prover, work)
    for key in ("prover_temperature", "meter_temperature"):
        readings = column(sheet.runs, key)
        meter_slips.check_product_readings(readings, product.known_liquid, sheet, work)
    plot_errors(sheet, gross, net, proving)
    _describe(sheet, work)


def _by_flow(drafts: Sequence[Draft], words: str = "") -> dict[str, list[Draft]]:
    return {f"{flow} flow{words}": of for flow in FLOWS if (of := at_flow(drafts, flow))}


def _agreement(gross: list[Draft], net: list[Draft], proving: Proving) -> list[dict[str, str]]:
    """A run with both registers is held to the others by its gross, and by their ratio."""
    with_gross = {draft.position for draft in gross}
    net_only = [draft for draft in net if draft.position not in with_gross]
    repeats = _by_flow(gross) | _by_flow(net_only, " with the compensator on")
    return [
        *meter_agreement.check_repeatability(repeats, proving),
        *meter_agreement.check_rates(_by_flow(gross or net), proving),
        *check_compensator(gross, net, proving),
    ]


def _paper_checks(sheet: RackSheet, work: Worksheet) -> list[dict[str, str]]:
    """Exhibit 15. A sale is of the net volume where there is one, and as it was printed."""
    tickets, sold = [], []
    for index, run in enumerate(sheet.runs):
        for key in () if run.excluded else ("gross", "net"):
            if (printed := getattr(run, f"ticket_{key}")) is not None:
                if (register := getattr(run, key)) is None:
                    cause = "The ticket is checked against this."
                    work.refuse(f"runs.{index}.{key}", cause, blank=True)
                tickets.append(sales.Ticket(index, f"ticket_{key}", printed, register))
        volume = run.ticket_net or run.net or run.ticket_gross or run.gross
        if run.sale is not None and volume and not run.excluded:
            if sheet.unit_price is None:
                work.refuse("unit_price", "The amount of a sale needs this.", blank=True)
            sold.append(sales.Sold(index, "sale", run.sale, volume, sheet.unit_price))
    source = "NBSIR 77-1214, Exhibit 15"
    return sales.ticket_check(tickets, work) + sales.price_check(sold, source, work)


def _check_open_runs(
    sheet: RackSheet, drafts: list[Draft], judged: list[Draft], proving: Proving
) -> None:
    """Section 20: an open prover is no sound basis for a verdict on a meter with vapor return."""
    work, positions = proving.work, {draft.position for draft in judged}
    for draft in judged:
        if is_open(sheet, draft):
            cause = "Other runs have vapor return, and no run at this flow does. Make one with it."
            work.finding("open-prover", f"runs.{draft.position}.vapor_return", cause)
    compared = {draft.position: draft for draft in drafts if draft.position not in positions}
    if compared:
        work.state("A run without vapor return is for comparison, and no part of the verdict.")
        meter_agreement.check_comparisons(_by_flow(list(compared.values()), ", open"), proving)


def _per_thousand(drafts: Sequence[Draft]) -> float:
    return statistics.fmean(draft.per_thousand for draft in drafts)


def _as_in_service(sheet: RackSheet, drafts: list[Draft], work: Worksheet) -> list[Draft]:
    """16.2: a meter that loads with vapor return is not to be set by an open prover."""
    closed = {draft.run.flow for draft in drafts if not is_open(sheet, draft)}
    kept = [d for d in drafts if not (is_open(sheet, d) and d.run.flow in closed)]
    if len(kept) < len(drafts):
        work.state("Where a flow was run both ways, its mean and factor are with vapor return.")
    return kept


def _write_means(gross: list[Draft], net: list[Draft], proving: Proving) -> None:
    """Exhibit 12: the number of runs, the rate and the mean error per 1000 at each flow."""
    work, rows = proving.work, []
    means = {
        "": Means(list(_by_flow(gross).values()), proving),
        "net_": Means(list(_by_flow(net).values()), proving, ", net"),
    }
    for flow in FLOWS:
        of_gross, of_net = at_flow(gross, flow), at_flow(net, flow)
        if not (of_gross or of_net):
            continue
        by_run = {draft.position: draft for draft in (*of_net, *of_gross)}
        row: dict[str, Any] = {"flow": flow, "runs": value("Runs", len(by_run), "")}
        if rate := mean_rate(list(by_run.values())):
            row["flow_rate"] = value("Rate", rate, proving.rate_unit, digits=3)
        row["draft"] = draft_size(of_gross or of_net, proving)
        for prefix, name, drafts in (("", "error", of_gross), ("net_", "net error", of_net)):
            if not drafts:
                continue
            mean, label = _per_thousand(drafts), f"{name.capitalize()} per 1000"
            row[f"{prefix}error_per_1000"] = value(label, mean, "", places=2, detail=True)
            factor = "Net factor" if prefix else "Meter factor"
            row[f"{prefix}meter_factor"] = value(factor, 1 + mean / 1000, "", places=5, detail=True)
            row |= means[prefix].cells(drafts, net=bool(prefix))
            if prefix and of_gross:
                row["net_factor"]["detail"] = True
            work.results[f"{flow}_{prefix}error_per_1000"] = value(
                f"{label} at {flow} flow", mean, "", places=2, detail=bool(prefix and gross)
            )
            work.step(
                "Result",
                f"Mean {name} per 1000 at {flow} flow; the factor is 1 + e / 1000",
                "e = Σ (1000 E / R) / n",
                f"({' + '.join(significant(d.per_thousand) for d in drafts)}) / {len(drafts)}",
                significant(mean),
                "NBSIR 77-1214, Exhibit 12",
            )
        rows.append(row)
    if normal := at_flow(gross, "normal"):
        factor_value = 1 + _per_thousand(normal) / 1000
        work.results["meter_factor"] = value(
            "Meter factor, normal flow", factor_value, "", places=5
        )
    work.results["flows"] = rows
    work.captions["flows"] = CAPTION


def _compare_vapor_return(sheet: RackSheet, drafts: list[Draft], work: Worksheet) -> None:
    """Like is compared with like: only flows that were run both ways count, each once."""
    closed, opened = [], []
    for flow in FLOWS:
        ways = [
            [d for d in at_flow(drafts, flow) if sheet.runs[d.position].vapor_return is way]
            for way in (True, False)
        ]
        if all(ways):
            closed.append(_per_thousand(ways[0]))
            opened.append(_per_thousand(ways[1]))
    if not closed:
        if sheet.terminal.monthly_throughput:
            cause = "A cost needs runs at one rate of flow both with and without vapor return."
            work.finding("no-vapor-comparison", "terminal.monthly_throughput", cause, "note")
        return
    with_return, without = statistics.fmean(closed), statistics.fmean(opened)
    for key, mean in (("with", with_return), ("without", without)):
        label = f"Error per 1000 {key} vapor return"
        work.results[f"{key}_return"] = value(label, mean, "", places=2, detail=True)
    numbers = f"{significant(with_return)} − ({significant(without)})"
    write_difference(with_return - without, numbers, sheet.terminal, work, detail=True)


def _check_procedure(
    sheet: RackSheet, gross: list[Draft], net: list[Draft], work: Worksheet
) -> None:
    if not (sheet.wet_down or sheet.runs[0].excluded):
        cause = "The first run on a meter does not count, even into a wet prover. Record it here."
        work.finding("no-wet-down", "wet_down", cause)
    if not gross:
        cause = "Only net readings count. Make a run with the compensator off, too."
        work.finding("compensator-test", "runs", cause)
    elif not net and any(run.compensator for run in sheet.runs):
        cause = "Only gross readings count. Make a run with the compensator on, too."
        work.finding("compensator-test", "runs", cause)
    t_ref = sheet.prover.reference_temperature
    is_unstated = net and sheet.product.base_temperature is None
    if is_unstated and not math.isclose(t_ref, SIXTY_FAHRENHEIT, abs_tol=0.1):
        cause = f"Net volumes are taken at 60 °F, but the prover's is {t_ref.text}. State the base."
        work.finding("base-temperature", "product.base_temperature", cause)


def _describe(sheet: RackSheet, work: Worksheet) -> None:
    if any(run.meter_pressure is not None for run in sheet.runs):
        work.state("The gross register is compared at the meter's temperature and pressure.")
    elif any(run.gross for run in sheet.runs):
        work.state(
            "The gross register is compared at the meter's temperature. No pressure was read "
            "there, and none is corrected for."
        )
    work.state("The meter factor is delivered over indicated volume.")
    if sheet.wet_down:
        work.condition("First run, not counted", sheet.wet_down.text)
    if sheet.posted_temperature is not None:
        work.condition("Posted product temperature", sheet.posted_temperature.text)
    for place in ("prover", "meter"):
        for kind, correction in (("temperature", sheet.temperature_correction), ("pressure", 0)):
            read = [r for run in sheet.runs if (r := getattr(run, f"{place}_{kind}")) is not None]
            if read:
                corrected = [reading + (correction or 0) for reading in read]
                work.condition(f"Product {kind}, {place}", span_text(corrected, read[0].unit, 1))


PROCEDURES = [
    Procedure(
        "loading-rack-test",
        "Loading-rack meter test",
        "NBSIR 77-1214, sections 14 to 18",
        RackSheet,
        calculate,
        report_title="Report of Meter Test",
        reports_runs=True,
        version=2,
        terms=(PROVER_TERM, TEMPERATURE_TERM),
    )
]
