"""An outcome's tables, for templates. `{% load outcomes %}`."""

from html import escape

from django import template
from django.utils.safestring import SafeString

from apps.calculations.outcomes import tables
from apps.calculations.outcomes.outcome import Outcome, Value, lookup

register = template.Library()
register.filter("single_results", tables.single_results)
register.filter("result_tables", tables.result_tables)
register.filter("runs_table", tables.runs_table)
register.filter("budget_tables", tables.budget_tables)


@register.filter
def reported_results(outcome: Outcome) -> list[Value]:
    return tables.single_results(outcome, details=False)


@register.filter
def reported_tables(outcome: Outcome) -> list[tables.Table]:
    runs = (
        tables.runs_table(outcome, details=False) if outcome["procedure"]["reports_runs"] else None
    )
    return [*([runs] if runs else []), *tables.result_tables(outcome, details=False)]


@register.filter
def with_shares(table: tables.Table) -> list[tuple[list[str], float | None]]:
    shares: list[float | None] = [*table.shares] or [None] * len(table.rows)
    return list(zip(table.rows, shares, strict=True))


@register.filter
def wordy(table: tables.Table, row: list[str]) -> list[tuple[str, bool]]:
    """Each cell of a row, with whether its column holds sentences and not numbers."""
    return list(zip(row, table.wordy_columns, strict=True))


@register.filter
def first_budgets(outcome: Outcome) -> list[tables.Table]:
    """Beside the sheet there is room for the reported results' budgets, and at most three."""
    reported = [b for b in outcome["budget"] if not lookup(outcome, b["result"]).get("detail")]
    return tables.budget_tables(outcome | {"budget": (reported or outcome["budget"])[:3]})


@register.filter
def share_bar(share: float) -> SafeString:
    return SafeString(
        '<svg class="bar" width="60" height="8" viewBox="0 0 100 8" preserveAspectRatio="none" '
        'aria-hidden="true"><rect width="100" height="8" fill="#e3e7ea"/>'
        f'<rect width="{share:.1f}" height="8" fill="#17547a"/></svg>'
    )


@register.filter
def share_rows(budget: tables.Table) -> SafeString:
    """Drawn at each save, where a template's loop would cost as much as the calculation."""
    return SafeString(
        "".join(
            f"<tr><td>{escape(row[0])}</td><td>{escape(row[5])}</td>"
            f"<td>{escape(row[7])} {share_bar(share)}</td></tr>"
            for row, share in zip(budget.rows, budget.shares, strict=True)
        )
    )
