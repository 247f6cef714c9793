"""Settings from the environment, each refused in plain words if it cannot be right."""

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

from .failure import StartupError
from .locations import data_folder, is_demo


def whole_number(name: str, default: int, *, least: int = 1) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) < least:
        raise StartupError(f"{name} should be a whole number{' above zero' if least else ''}.")
    return int(text)


def _address(text: str, schemes: tuple[str, ...]) -> SplitResult | None:
    try:
        parts = urlsplit(text)
        is_usable = parts.scheme in schemes and parts.hostname and parts.port != 0
    except ValueError:
        return None
    return parts if is_usable and not parts.path.strip("/") else None


def _unencoded(name: str) -> StartupError:
    """It quotes nothing of the address, any part of which may be the password."""
    return StartupError(
        f"{name} has a character that cuts the address short, probably in the password. "
        "Write # as %23, ? as %3F, / as %2F, [ as %5B, ] as %5D and % as %25."
    )


def _cuts_the_password(text: str) -> bool:
    """Whether the host that would be read from `text` is not the one after its last @."""
    login = text.partition("://")[2].rpartition("@")[0]
    return "#" in text or any(mark in login for mark in "/?[]")


def public_url() -> str:
    text = os.environ.get("VOLCAL_URL") or "http://127.0.0.1:8000"
    if _address(text, ("http", "https")) is None or set(text) & set("#?"):
        raise StartupError("VOLCAL_URL should read https://host or http://host:port, with no path.")
    return text.rstrip("/")


def mail_server() -> SplitResult:
    """Without a host name where there is none. The sample laboratory never sends mail."""
    text = "" if is_demo() else os.environ.get("VOLCAL_SMTP_URL", "")
    if _cuts_the_password(text):
        raise _unencoded("VOLCAL_SMTP_URL")
    if text and _address(text, ("smtp", "smtp+tls", "smtps")) is None:
        raise StartupError(
            "VOLCAL_SMTP_URL should read smtp://host:25, smtp+tls://user:password@host:587 "
            "or smtps://user:password@host:465."
        )
    return urlsplit(text)


def database_variable() -> str | None:
    """The variable with the most direct way to an outside Postgres. None for the embedded one."""
    if not os.environ.get("DATABASE_URL"):
        return None
    direct = "VOLCAL_DIRECT_DATABASE_URL"
    return direct if os.environ.get(direct) else "DATABASE_URL"


def outside_database(name: str) -> dict[str, Any]:
    """Django's settings for the Postgres that the variable `name` gives."""
    import dj_database_url

    text = os.environ[name]
    malformed = StartupError(f"{name} should read postgres://user:password@host:port/database.")
    if not text.startswith(("postgres://", "postgresql://")):
        raise malformed
    # An option after the database's name may hold an @ of its own, as in ?user=me@lab.
    address, _, options = text.partition("?")
    has_options = re.fullmatch(r"\w+://[^/]*/[^/]+", address) and "=" in options.partition("@")[0]
    if "#" in text or _cuts_the_password(address if has_options else text):
        raise _unencoded(name)
    try:
        parsed = dict(dj_database_url.parse(text))
    except ValueError:
        raise malformed from None
    options_given: Any = parsed.get("OPTIONS", {})
    return parsed | {"OPTIONS": {"connect_timeout": 10} | options_given}


def backup_folder() -> Path:
    if named := os.environ.get("VOLCAL_BACKUP_DIR"):
        return Path(named).expanduser().resolve()
    return data_folder() / "backups"


def backup_key() -> str:
    """The public key for which backups are encrypted, or nothing."""
    key = "" if is_demo() else os.environ.get("VOLCAL_BACKUP_KEY", "").strip()
    if key:
        import pyrage

        try:
            pyrage.x25519.Recipient.from_str(key)
        except pyrage.RecipientError:
            raise StartupError(
                "VOLCAL_BACKUP_KEY should be the public key that `volcal keygen` prints, "
                "which starts with age1."
            ) from None
    return key
