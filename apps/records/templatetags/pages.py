"""Tags and filters that every template has."""

import re
from itertools import groupby
from typing import Any

from django import template
from django.db import models
from django.template import defaultfilters
from django.urls import reverse
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from apps.calculations.outcomes import tables

from .. import access, charts, extensions, history

register = template.Library()
register.filter("history_url", history.history_url)
register.filter("chart_url", charts.chart_url)
register.filter("value_text", tables.value_text)
register.filter("dof_text", tables.dof_text)
register.filter("k_text", tables.k_text)

_SUBSCRIPT = re.compile(r"(?<![^\W\d_])(Δ?[^\W\d_]|CTL|CPL)_([A-Za-z0-9]{1,9})\b")


@register.filter
def symbols(text: str) -> SafeString:
    """Set t_w as t with a subscript w."""
    return mark_safe(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", conditional_escape(text)))


@register.filter
def lower_first(text: object) -> str:
    """For the middle of a sentence. `lower` would turn mL into ml."""
    return str(text)[:1].lower() + str(text)[1:]


@register.filter
def is_one_of(user: Any, group: str) -> bool:
    """`user|is_one_of:"BENCH"`, with the name of a set of roles in `access`."""
    return access.has_role(user, getattr(access, group))


@register.filter
def link(record: models.Model | None) -> SafeString:
    if record is None:
        return SafeString()
    return format_html('<a href="{}">{}</a>', record.get_absolute_url(), record)  # type: ignore[attr-defined]


@register.simple_tag
def fact(label: str, value: Any) -> SafeString:
    """A row of a `dl.facts`, left out where there is nothing to say."""
    if value is None or value == "":
        return SafeString()
    text = defaultfilters.date(value) if hasattr(value, "isoformat") else value
    return format_html("<div><dt>{}</dt><dd>{}</dd></div>", label, text)


@register.simple_tag
def status(words: str, tone: str = "") -> SafeString:
    """A state in words. `tone`, or else the words, pick the colour: see `.status` in the CSS."""
    return format_html(
        '<span class="status" data-tone="{}">{}</span>', tone or words.lower(), words
    )


@register.simple_tag(takes_context=True)
def panels(context: template.Context, name: str, subject: Any = None) -> SafeString:
    request: Any = context.get("request")  # a printed page has none
    rendered = ((panel(request, subject),) for panel in extensions.panels[name])
    return format_html_join("", "{}", rendered)


@register.simple_tag(takes_context=True)
def menus(context: template.Context) -> dict[str, list[dict[str, Any]]]:
    """The entries that this person may open, by menu. The main bar is under "Main"."""
    request = context["request"]
    allowed = [e for e in extensions.navigation if access.has_role(request.user, e.roles)]
    return {
        menu or "Main": [_menu_link(entry, request.path) for entry in entries]
        for menu, entries in groupby(sorted(allowed, key=lambda e: e.menu), lambda e: e.menu)
    }


def _menu_link(entry: extensions.MenuEntry, here: str) -> dict[str, Any]:
    url = reverse(entry.route)
    return {"label": entry.label, "url": url, "current": here.startswith(url)}
