"""An item's results over the years: this laboratory's reports, and the results entered."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

from django.db.models import Q

from apps.accounts.models import Customer, Laboratory
from apps.calculations.engine import calculate
from apps.calculations.outcomes.outcome import Plot
from apps.calculations.outcomes.tables import Table
from apps.calculations.procedure import all_procedures
from apps.calculations.sheets.sheet import SHEET_FORMAT
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import with_unit
from apps.calculations.values.units import Dimension
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item
from apps.records.dates import is_plausible
from apps.reports.content import Content
from apps.reports.models.issued import with_duplicates
from apps.reports.stated import stated_outcome

from ..due_dates.due import calibration_reports
from ..models import EarlierResult
from ..results import followed_results, vessel_volume_name

LATEST_SHOWN = 40
LATEST_IN_A_REPORT = 12
TABLES_IN_A_REPORT = 6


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
    seen_by = with_duplicates("customer", Customer, customer.pk) if customer else Q()
    return histories(item, _recorded(item, seen_by, Laboratory.current().name), LATEST_SHOWN)


def add_history_to_report(content: Content, sheets: Sequence[DataSheet]) -> None:
    """The report's own results after the earlier ones of its customer, where there are any."""
    if content.get("has_history"):  # a meter's report brings its own
        return
    item, laboratory, amendment = (
        sheets[0].item,
        content["laboratory"]["name"],
        content["amendment"],
    )
    own = [entry for entry in _entries(content) if entry.expanded]
    earlier = _recorded(
        item,
        with_duplicates("customer", Customer, content["customer"]["id"]),
        laboratory,
        until=max((entry.date for entry in own), default=datetime.date.min),
        replaced=amendment["replaces_id"] if amendment else 0,
    )
    earlier = [entry for entry in earlier if is_plausible(entry.date)]
    if all(entry.stage == "as found" for entry in own):  # they come before that day's others
        known = sorted([*own, *earlier], key=lambda entry: entry.stage != "as left")
    else:
        known = [*own, *earlier]
    with_own = [
        history
        for history in histories(item, known, LATEST_IN_A_REPORT)
        if 0 < sum(entry in own for entry in history.entries) < len(history.entries)
    ]
    if with_own:
        # A buret has a history for each mark, and so many charts would bury the report.
        plots = [history.plot if len(with_own) <= 3 else None for history in with_own]
        shown = [
            {"table": asdict(history.table), "plot": plot}
            for history, plot in zip(with_own, plots, strict=True)
        ]
        if len(with_own) > TABLES_IN_A_REPORT:
            shown = [{"table": asdict(_against_the_prior(with_own)), "plot": None}]
        content["sections"].append(
            {
                "template": "assurance/report_history.html",
                "title": "Results of this and earlier calibrations",
                "histories": shown,
                "has_entered": any(e.earlier_id for history in with_own for e in history.entries),
            }
        )


def _against_the_prior(many: Sequence[History]) -> Table:
    """One row for each result, as a pipette of twelve channels has 36."""
    heads = ["Result", "Latest", "Prior", "Prior test", "Difference", "Degree of equivalence"]
    rows = []
    for history in many:
        latest, prior = history.entries[:2]
        *_, difference, equivalence = history.table.rows[0]
        difference = difference and with_unit(difference, parse_quantity(latest.value).unit)
        cited = ", ".join(filter(None, (str(prior.date), prior.reference or prior.laboratory)))
        name = history.table.caption
        rows.append([name, latest.value, prior.value, cited, difference, equivalence])
    return Table("Each result against the one before", heads, rows)


def _recorded(
    item: Item,
    seen_by: Q,
    laboratory: str,
    until: datetime.date = datetime.date.max,
    replaced: int = 0,
) -> list[Entry]:
    reports = calibration_reports().of_item(item.pk).filter(seen_by, test_date__lte=until)
    latest = reports.exclude(pk=replaced).present_first()
    contents = list(latest.values_list("pk", "content")[: LATEST_SHOWN + 1])
    issued = [entry for pk, content in contents for entry in _entries(content, pk)]
    of_item = with_duplicates("item", Item, item.pk)
    entered = EarlierResult.objects.filter(of_item, seen_by, voided="", date__lte=until)
    if len(contents) > LATEST_SHOWN and issued:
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


def _entries(content: Content, report_id: int | None = None) -> Iterator[Entry]:
    for part in reversed(content["parts"]):
        if not all_procedures()[part["sheet"]["procedure"]].calibrates:
            continue
        for name, result, _ in followed_results(stated_outcome(part)):
            unit, expanded = result["unit"], result.get("uncertainty_text")
            yield Entry(
                name,
                datetime.date.fromisoformat(part["test_date"]),
                with_unit(result["text"], unit),
                with_unit(expanded, unit) if expanded else "",
                content["laboratory"]["name"],
                content["number"],
                part["stage"].lower(),
                report_id,
            )


def histories(item: Item, entries: Sequence[Entry], most: int) -> list[History]:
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
        _history(name, sorted(group, key=lambda entry: entry.date, reverse=True), most)
        for (name, _), group in groups.items()
    ]


def _history(name: str, entries: list[Entry], most: int) -> History:
    runs = [
        {
            "date": entry.date.isoformat(),
            "value": entry.value,
            "expanded_uncertainty": entry.expanded,
            "laboratory": entry.laboratory,
        }
        for entry in entries[: most + 1]
    ]
    outcome = calculate({"format": SHEET_FORMAT, "procedure": "calibration-history", "runs": runs})
    shown, results = entries[:most], outcome["runs"][:most]
    unit = results[0]["value"]["unit"]
    of = f" ({unit})" if unit else ""
    heads = ["Date", "Laboratory", "Report", f"Result{of}", f"U{of}", f"Difference from prior{of}"]
    numbers = ("value", "expanded_uncertainty", "difference", "equivalence")
    for row in results:
        if "difference" in row and float(row["difference"]["text"]) > 0:
            row["difference"]["text"] = f"+{row['difference']['text']}"
    rows = [
        [
            ", ".join(filter(None, (row["date"], entry.stage))),
            entry.laboratory,
            entry.reference,
            *(row[key]["text"] if key in row else "" for key in numbers),
        ]
        for entry, row in zip(shown, results, strict=True)
    ]
    footer = f"The latest {most} results." if len(entries) > most else ""
    table = Table(name, [*heads, "Degree of equivalence"], rows, footer=footer)
    differing = {one["field"] for one in outcome["findings"] if one["code"] == "not-equivalent"}
    agrees = [f"runs.{index}.value" not in differing for index in range(len(results))]
    plot: Plot = outcome["plots"][0] | {"title": f"{name}, with U", "y_label": f"Result{of}"}
    return History(table, plot, shown, agrees)
