"""`{% load reporting %}`."""

from django import template

from ..si_values import printed_outcome
from ..stated import headline, main_result_text, stated_outcome

register = template.Library()
register.filter("stated_outcome", stated_outcome)
register.filter("printed_outcome", printed_outcome)
register.filter("headline", headline)
register.filter("main_result_text", main_result_text)


@register.filter
def warning_count(findings: list[dict[str, str]]) -> int:
    return sum(found["severity"] == "warning" for found in findings)
