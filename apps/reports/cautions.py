"""What an approver should know about a report before it is frozen. None of it stops approval."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings

from .scope import scope_notes

_THIS_COMPUTER = ("127.0.0.1", "localhost", "::1")


def cautions(content: dict[str, Any]) -> list[str]:
    notes = scope_notes(content)
    if urlsplit(settings.PUBLIC_URL).hostname in _THIS_COMPUTER and not content["is_sample"]:
        notes.append(
            f"The report's QR code will open {settings.PUBLIC_URL}, which works on this computer "
            "only. For customers to check reports, start VolCal with VOLCAL_URL set."
        )
    return notes
