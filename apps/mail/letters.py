"""A letter is a text template: its first line is the subject, and the rest is the body."""

import re
from typing import Any

from django.conf import settings
from django.template import Context, Engine

from apps.accounts.models import Laboratory


def letter(template: str, **values: Any) -> tuple[str, str]:
    values |= {"laboratory": Laboratory.current(), "site": settings.PUBLIC_URL}
    text = Engine.get_default().get_template(template).render(Context(values, autoescape=False))
    subject, _, body = text.strip().partition("\n")
    return subject, re.sub(r"\n{3,}", "\n\n", body)
