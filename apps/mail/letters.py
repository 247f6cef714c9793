"""A letter is a text template: its first line is the subject, and the rest is the body."""

import re
from typing import Any

from django.conf import settings
from django.template import Context, Engine

from apps.accounts.models import Laboratory


def letter(template: str, **values: Any) -> tuple[str, str]:
    values |= {"laboratory": Laboratory.current(), "site": settings.PUBLIC_URL}
    engine = Engine.get_default()
    # Parted before the values go in, since one of them may hold a line break.
    subject, _, body = engine.get_template(template).source.strip().partition("\n")
    subject, body = (
        engine.from_string(part).render(Context(values, autoescape=False))
        for part in (subject, body)
    )
    return " ".join(subject.split()), re.sub(r"\n{3,}", "\n\n", body.rstrip())
