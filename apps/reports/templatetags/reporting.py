"""`{% load reporting %}`."""

from django import template

from ..stated import headline, stated_outcome

register = template.Library()
register.filter("stated_outcome", stated_outcome)
register.filter("headline", headline)
