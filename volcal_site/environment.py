"""Settings from the environment, each refused in plain words if it cannot be right."""

import os
from urllib.parse import SplitResult, urlsplit

from .failure import StartupError
from .locations import is_demo


def whole_number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) == 0:
        raise StartupError(f"{name} should be a whole number above zero.")
    return int(text)


def _address(text: str, schemes: tuple[str, ...]) -> SplitResult | None:
    try:
        parts = urlsplit(text)
        is_usable = parts.scheme in schemes and parts.hostname and parts.port != 0
    except ValueError:
        return None
    return parts if is_usable and not parts.path.strip("/") else None


def public_url() -> str:
    text = os.environ.get("VOLCAL_URL") or "http://127.0.0.1:8000"
    if _address(text, ("http", "https")) is None:
        raise StartupError("VOLCAL_URL should read https://host or http://host:port, with no path.")
    return text.rstrip("/")


def mail_server() -> SplitResult:
    """Without a host name where there is none. The sample laboratory never sends mail."""
    text = "" if is_demo() else os.environ.get("VOLCAL_SMTP_URL", "")
    if text and _address(text, ("smtp", "smtp+tls", "smtps")) is None:
        raise StartupError(
            "VOLCAL_SMTP_URL should read smtp://host:25, smtp+tls://user:password@host:587 "
            "or smtps://user:password@host:465."
        )
    return urlsplit(text)
