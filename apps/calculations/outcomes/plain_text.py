"""A worked calculation as plain text, for a terminal."""

from collections.abc import Iterator
from itertools import groupby

from .outcome import Outcome
from .tables import Table, budget_tables, result_tables, runs_table, single_results, value_text


def worked_text(outcome: Outcome) -> str:
    return "\n".join(_lines(outcome))


def _lines(outcome: Outcome) -> Iterator[str]:
    yield f"{outcome['procedure']['title']} ({outcome['procedure']['source']})"
    for section, steps in groupby(outcome["steps"], lambda step: step["section"]):
        yield f"\n{section}"
        for step in steps:
            yield f"  {step['title']}  [{step['source']}]"
            parts = filter(None, (step["equation"], step["numbers"], step["result"]))
            yield "    " + "\n      = ".join(parts)
    if runs := runs_table(outcome):
        yield from table_lines(runs, runs.caption)
    for budget in budget_tables(outcome):
        yield from table_lines(budget, f"Uncertainty budget: {budget.caption}")
    if outcome["missing_terms"]:
        yield f"\nNot in the budget: {'; '.join(outcome['missing_terms'])}"
    for term in outcome.get("negligible_terms", ()):
        yield f"Negligible: {term['label']} ({term['reason']})"
    if outcome["findings"]:
        yield "\nFindings"
        yield from (f"  {found['severity']}: {found['message']}" for found in outcome["findings"])
    for table in result_tables(outcome):
        yield from table_lines(table, table.caption)
    if results := single_results(outcome):
        yield "\nResults"
    for result in results:
        texts = [value_text(shown) for shown in (result, *result.get("also", ()))]
        yield f"  {result['label']}: {' = '.join(texts)}"
    if outcome["verdict"]:
        yield f"\nVerdict: {outcome['verdict']}"


def table_lines(table: Table, title: str) -> Iterator[str]:
    yield f"\n{title}"
    lines = [table.heads, *table.rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (cell.ljust(width) for cell, width in zip(line, widths, strict=True))
        yield f"  {'  '.join(cells)}".rstrip()
    if table.footer:
        yield f"  {table.footer}"
