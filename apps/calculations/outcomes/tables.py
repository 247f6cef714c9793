"""An outcome arranged for reading. Pages, reports and the command line all show these."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..errors import place_of
from ..uncertainty.budget import whole_dof
from ..values.rounding import fixed, significant, with_unit
from .outcome import Outcome, Value, is_value, lookup


@dataclass(frozen=True)
class Table:
    caption: str
    heads: list[str]
    rows: list[list[str]]
    shares: list[float] = field(default_factory=list)  # of a budget's rows, in %
    footer: str = ""

    @cached_property
    def wordy_columns(self) -> list[bool]:
        return [any(len(row[i]) > 24 for row in self.rows) for i in range(len(self.heads))]


def value_text(result: Value) -> str:
    return str(result.get("reported") or with_unit(result["text"], result["unit"]))


def dof_text(dof: float | None) -> str:
    return "∞" if dof is None or dof > 1e6 else str(whole_dof(dof))


def k_text(k: float) -> str:
    return str(int(k)) if k == int(k) else fixed(k, 2)


def single_results(outcome: Outcome, *, details: bool = True) -> list[Value]:
    results = outcome["results"].values()
    return [result for result in results if is_value(result) and _is_shown(result, details)]


def result_tables(outcome: Outcome, *, details: bool = True) -> list[Table]:
    """The results that are lists: marks, intervals, requirements."""
    tables = [
        table_of(outcome["captions"].get(key, place_of(key)), rows, details=details)
        for key, rows in outcome["results"].items()
        if isinstance(rows, list)
    ]
    return [table for table in tables if table.heads]


def runs_table(outcome: Outcome, *, details: bool = True) -> Table | None:
    rows = [{"run": str(number), **run} for number, run in enumerate(outcome["runs"], 1)]
    caption = outcome["captions"].get("runs", "Runs")
    return table_of(caption, rows, details=details) if rows else None


def table_of(caption: str, rows: list[dict[str, Any]], *, details: bool = True) -> Table:
    """Rows of values and words as text. A measured value brings its U, k and dof as columns."""
    lines = [_cells(row, details) for row in rows]
    heads = list(dict.fromkeys(head for line in lines for head in line))
    return Table(caption, heads, [[line.get(head, "") for head in heads] for line in lines])


def _is_shown(result: Value, details: bool) -> bool:
    return details or not result.get("detail")


def _head(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _cells(row: dict[str, Any], details: bool) -> dict[str, str]:
    cells: dict[str, str] = {}
    for key, cell in row.items():
        if isinstance(cell, str):
            cells[place_of(key)] = cell
        elif is_value(cell) and _is_shown(cell, details):
            # A second measured value in one row needs columns of its own.
            of = f", {cell['label'].lower()}" if "k" in cells else ""
            for shown in (cell, *cell.get("also", ())):
                cells[_head(shown["label"], shown["unit"])] = shown["text"]
                if "uncertainty_text" in shown:
                    cells[_head(f"U{of}", shown["unit"])] = shown["uncertainty_text"]
            if "uncertainty_text" in cell:
                coverage = k_text(cell["k"]), dof_text(cell["dof"])
                if coverage != (cells.get("k"), cells.get("ν_eff")):
                    cells[f"k{of}"], cells[f"ν_eff{of}"] = coverage
    return cells


def budget_tables(outcome: Outcome) -> list[Table]:
    return [_budget_table(outcome, budget) for budget in outcome["budget"] if budget["terms"]]


def result_name(outcome: Outcome, path: str) -> str:
    """A result's label, with its row where it stands in a table."""
    result = lookup(outcome, path)
    if "of" in result:
        return f"{result['label']}, {result['of']}"
    label, row = result["label"], path.removeprefix("results.").rpartition(".")[0]
    return f"{label}, {place_of(row).lower()}" if row else str(label)


def _budget_table(outcome: Outcome, budget: dict[str, Any]) -> Table:
    result = lookup(outcome, budget["result"])
    unit = result["unit"]
    heads = ["Term", "Value", "u", "Distribution", "Sensitivity", _head("Contribution", unit)]
    rows = [
        [
            term["name"],
            ""
            if term["value"] is None
            else with_unit(significant(term["value"]), term["value_unit"]),
            with_unit(significant(term["standard_uncertainty"], 3), term["unit"]),
            term["distribution"],
            significant(term["sensitivity"], 4),
            significant(term["contribution"], 3),
            dof_text(term["dof"]),
            f"{fixed(100 * term['share'], 1)} %",
        ]
        for term in budget["terms"]
    ]
    footer = (
        f"u_c = {with_unit(significant(result['standard_uncertainty'], 5), unit)}; "
        f"ν_eff = {dof_text(result['dof'])}; k = {k_text(result['k'])}; "
        f"U = k u_c = {with_unit(significant(result['expanded_uncertainty'], 5), unit)}"
    )
    shares = [round(100 * term["share"], 1) for term in budget["terms"]]
    return Table(
        result_name(outcome, budget["result"]), [*heads, "ν", "Share"], rows, shares, footer
    )
