"""An item's results over the years: this laboratory's reports, and the results entered."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from apps.accounts.models import Customer, Laboratory
from apps.calculations.engine import calculate
from apps.calculations.limits import exceeds
from apps.calculations.outcome import Plot
from apps.calculations.quantities import parse_quantity
from apps.calculations.rounding import with_unit
from apps.calculations.sheet import SHEET_FORMAT
from apps.calculations.tables import Table
from apps.calculations.units import Dimension
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item
from apps.reports.models import Report, ReportPart

from .results import followed_results, vessel_volume_name

LATEST_SHOWN = 40


@dataclass(frozen=True)
class Entry:
    """One result. `value` and `expanded` are text with the unit, as it was reported."""

    name: str
    date: datetime.date
    value: str
    expanded: str
    laboratory: str
    reference: str
    stage: str = ""
    report_id: int | None = None
    earlier_id: int | None = None


@dataclass(frozen=True)
class History:
    """One quantity, newest first. `entries` and `agrees` stand beside the table's rows."""

    table: Table
    plot: Plot
    entries: list[Entry]
    agrees: list[bool]

    def rows(self) -> list[tuple[Entry, list[str], bool]]:
        return list(zip(self.entries, self.table.rows, self.agrees, strict=True))


def item_history(item: Item, *, customer: Customer | None = None) -> list[History]:
    """A history for each quantity. With `customer`, only what that customer may see."""
    seen_by = {"customer": customer} if customer else {}
    return histories(item, _recorded(item, seen_by, Laboratory.current().name))


def history_for_report(
    sheets: Sequence[DataSheet], number: str, customer_id: int | None, replaced: Collection[int]
) -> list[History]:
    """The report's own results after the earlier ones of its customer, where there are any."""
    item, laboratory = sheets[0].item, Laboratory.current().name
    own = [entry for sheet in reversed(sheets) for entry in _entries(sheet, laboratory, number)]
    last_day = max((entry.date for entry in own), default=datetime.date.min)
    earlier = _recorded(item, {"customer_id": customer_id}, laboratory, last_day, replaced)
    return [
        history
        for history in histories(item, [*own, *earlier])
        if 0 < sum(entry in own for entry in history.entries) < len(history.entries)
    ]


def _recorded(
    item: Item,
    seen_by: dict[str, Any],
    laboratory: str,
    until: datetime.date = datetime.date.max,
    replaced: Collection[int] = (),
) -> list[Entry]:
    reports = Report.objects.standing().filter(item=item, **seen_by).exclude(pk__in=replaced)
    parts = (
        ReportPart.objects.filter(report__in=reports, sheet__test_date__lte=until)
        .select_related("sheet", "report")
        .defer("report__pdf", "report__content", "sheet__document", "sheet__findings")
        .order_by("-sheet__test_date", "-report_id", "-position")
    )
    issued = [
        entry
        for part in parts[: LATEST_SHOWN + 1]
        for entry in _entries(part.sheet, laboratory, part.report.number, part.report_id)
    ]
    entered = item.earlier_results.filter(voided="", date__lte=until, **seen_by)
    if len(parts[: LATEST_SHOWN + 1]) > LATEST_SHOWN and issued:
        entered = entered.filter(date__gte=issued[-1].date)  # or a difference would span a gap
    return issued + [
        Entry(
            one.quantity,
            one.date,
            one.value,
            one.expanded_uncertainty,
            one.laboratory or laboratory,
            one.reference,
            earlier_id=one.pk,
        )
        for one in entered
    ]


def _entries(
    sheet: DataSheet, laboratory: str, number: str, report_id: int | None = None
) -> Iterator[Entry]:
    assert sheet.test_date
    for name, result, _ in followed_results(sheet.outcome):
        unit, expanded = result["unit"], result.get("uncertainty_text")
        yield Entry(
            name,
            sheet.test_date,
            with_unit(result["text"], unit),
            with_unit(expanded, unit) if expanded else "",
            laboratory,
            number,
            sheet.stage.lower(),
            report_id,
        )


def histories(item: Item, entries: Sequence[Entry]) -> list[History]:
    """Of two `entries` on one day, the first is the later."""
    groups: dict[tuple[str, Dimension], list[Entry]] = defaultdict(list)
    main_names: dict[Dimension, str] = {}
    if item.basis and item.reference_temperature:
        main_names[Dimension.VOLUME] = vessel_volume_name(item.basis, item.reference_temperature)
    for entry in entries:
        dimension = parse_quantity(entry.value).dimension
        if entry.name and entry.earlier_id is None:
            main_names.setdefault(dimension, entry.name)
        groups[entry.name or main_names.get(dimension, "Result"), dimension].append(entry)
    return [
        _history(name, sorted(group, key=lambda entry: entry.date, reverse=True))
        for (name, _), group in groups.items()
    ]


def _history(name: str, entries: list[Entry]) -> History:
    runs = [
        {
            "date": entry.date.isoformat(),
            "value": entry.value,
            "expanded_uncertainty": entry.expanded,
            "laboratory": entry.laboratory,
        }
        for entry in entries[: LATEST_SHOWN + 1]
    ]
    outcome = calculate({"format": SHEET_FORMAT, "procedure": "calibration-history", "runs": runs})
    shown, results = entries[:LATEST_SHOWN], outcome["runs"][:LATEST_SHOWN]
    unit = results[0]["value"]["unit"]
    of = f" ({unit})" if unit else ""
    heads = ["Date", "Laboratory", "Report", f"Result{of}", f"U{of}", f"Difference from prior{of}"]
    numbers = ("value", "expanded_uncertainty", "difference", "equivalence")
    rows = [
        [
            ", ".join(filter(None, (row["date"], entry.stage))),
            entry.laboratory,
            entry.reference,
            *(row[key]["text"] if key in row else "" for key in numbers),
        ]
        for entry, row in zip(shown, results, strict=True)
    ]
    footer = f"The latest {LATEST_SHOWN} results." if len(entries) > LATEST_SHOWN else ""
    table = Table(name, [*heads, "Degree of equivalence"], rows, footer=footer)
    agrees = [not exceeds(row.get("equivalence", {"value": 0})["value"], 1) for row in results]
    plot: Plot = outcome["plots"][0] | {"title": f"{name}, with U", "y_label": f"Result{of}"}
    return History(table, plot, shown, agrees)
