"""The state of each thing that nobody watches, and whether it needs an administrator."""

import datetime
import ipaddress
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from cryptography import x509
from django.conf import settings
from django.db.models import Count, Min, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format

from apps.assurance.models import Validation
from apps.assurance.software_validation.validation import needs_replay
from apps.mail.models import Message, State
from apps.reports.models import Report, SigningKey

from .models import Chore

OVERDUE = datetime.timedelta(days=2)
MAIL_DELAY = datetime.timedelta(hours=1)
KEY_NOTICE = datetime.timedelta(days=60)
CERTIFICATE_NOTICE = datetime.timedelta(days=14)
# A disk is low below this share of its size, within these bounds.
LOW_SHARE, LOW_AT_LEAST, LOW_AT_MOST = 0.05, 1e9, 5e9


@dataclass(frozen=True)
class Matter:
    title: str
    state: str
    trouble: str = ""  # what is wrong, and what to do
    advice: str = ""  # what would be better, though nothing is wrong
    url: str = ""


def all_matters(host: str) -> list[Matter]:
    """`host` is the name under which the reader has reached VolCal."""
    return [
        _backup(),
        _disk(),
        _replay(),
        _mail(),
        _reminders(),
        _signing_key(),
        _address(host),
        *_certificate(),
    ]


def pressing_matters() -> list[Matter]:
    """Those that will stop the work, or lose it."""
    matters = (_backup(), _disk(), _signing_key(), *_certificate())
    return [matter for matter in matters if matter.trouble]


def size_in_words(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.1f} MB"


def _when(moment: datetime.datetime) -> str:
    return date_format(timezone.localtime(moment), "DATETIME_FORMAT")


def _backup() -> Matter:
    chores = Chore.objects.filter(name__in=[Chore.Name.BACKUP, Chore.Name.BACKUP_BY_HAND])
    made = max(((chore.done_at, chore.outcome) for chore in chores if chore.done_at), default=None)
    state = f"{_when(made[0])}: {made[1]}" if made else "None yet."
    if settings.DEMO:
        return Matter("Last good backup", state, advice="The sample laboratory makes none itself.")
    if not settings.BACKUPS_KEPT:
        return Matter("Last good backup", state, advice="Daily backups are turned off.")
    trouble = ""
    if fault := next((chore.fault for chore in chores if chore.fault), None):
        trouble = f"The daily backup failed, and is tried again each hour. {fault}"
    elif timezone.now() - made[0] > OVERDUE if made else Report.objects.exists():
        trouble = "There is no recent backup. VolCal makes one only while “volcal serve” runs."
    return Matter("Last good backup", state, trouble, _backup_advice())


def _backup_advice() -> str:
    advice = [f"The latest {settings.BACKUPS_KEPT} daily backups are kept."]
    if _disk_of(settings.BACKUP_FOLDER) == _disk_of(settings.DATABASE_FOLDER) is not None:
        advice.append(
            "They are on the same disk as the data, and would be lost with it: "
            "name a folder on another in VOLCAL_BACKUP_DIR."
        )
    advice.append(
        "They are encrypted."
        if settings.BACKUP_KEY
        else "They hold the signing key, unencrypted: “volcal keygen” makes a key for them."
    )
    return " ".join(advice)


def _disk_of(folder: Path | None) -> int | None:
    try:
        return folder.stat().st_dev if folder else None
    except OSError:
        return None


def _disk() -> Matter:
    folders = {"the data": settings.DATABASE_FOLDER}
    if settings.BACKUPS_KEPT and _disk_of(settings.BACKUP_FOLDER) != _disk_of(folders["the data"]):
        folders["backups"] = settings.BACKUP_FOLDER
    states, troubles = [], []
    for what, folder in folders.items():
        if folder is None or _disk_of(folder) is None:
            continue
        total, _, free = shutil.disk_usage(folder)
        states.append(f"{size_in_words(free)} of {size_in_words(total)} for {what}.")
        if free < min(max(LOW_SHARE * total, LOW_AT_LEAST), LOW_AT_MOST):
            troubles.append(
                f"The disk for {what} has only {size_in_words(free)} left. "
                f"Make room on the disk that holds {folder}."
            )
    advice = "" if settings.DATABASE_FOLDER else "VolCal cannot see the database server's disk."
    return Matter("Free disk", " ".join(states) or "Not known.", " ".join(troubles), advice)


def _replay() -> Matter:
    last = Validation.objects.only("at", "reports", "difference_count").first()
    state, trouble = "None yet.", ""
    if last:
        found = last.difference_count
        state = f"{_when(last.at)}. Reports: {last.reports:,}. Differences: {found or 'none'}."
        trouble = "The last replay found differences. Read its record." if found else ""
    if not trouble and needs_replay():
        trouble = "This release has not replayed the earlier reports yet."
    return Matter("Last replay", state, trouble, url=reverse("validations"))


def _mail() -> Matter:
    waits = Q(state=State.WAITING)
    unsent = Message.objects.filter(state__in=[State.WAITING, State.FAILED]).aggregate(
        waiting=Count("id", filter=waits),
        failed=Count("id", filter=~waits),
        since=Min("waiting_since", filter=waits),
    )
    state = f"Waiting: {unsent['waiting'] or 'none'}. Given up: {unsent['failed'] or 'none'}."
    trouble = advice = ""
    if not settings.MAIL_IS_CONFIGURED:
        advice = "No mail server is set, so nothing is sent."
    elif unsent["failed"]:
        trouble = "Some mail could not be sent. Send it again, or cancel it."
    elif unsent["since"] and timezone.now() - unsent["since"] > MAIL_DELAY:
        latest = Message.objects.filter(waits).exclude(fault="").values_list("fault", flat=True)
        trouble = f"Mail has waited since {_when(unsent['since'])}. {latest.first() or ''}".strip()
    return Matter("Mail", state, trouble, advice, reverse("mail-outbox"))


def _reminders() -> Matter:
    chore = Chore.objects.filter(name=Chore.Name.REMINDERS).first() or Chore()
    state = f"{_when(chore.done_at)}. {chore.outcome}" if chore.done_at else "Not run yet."
    trouble = f"The daily reminders failed. {chore.fault}" if chore.fault else ""
    return Matter("Reminders", state, trouble, url=reverse("due-items"))


def _signing_key() -> Matter:
    until = SigningKey.objects.values_list("valid_until", flat=True).first()
    url = reverse("report-settings")
    if until is None:
        return Matter("Signing key", "None yet. The first report makes one.", url=url)
    trouble = _expiry("The signing key", until, KEY_NOTICE, "No report can be issued without one")
    return Matter("Signing key", f"Valid until {until:%Y-%m-%d}.", trouble, url=url)


def _certificate() -> Iterator[Matter]:
    if not settings.TLS_CERTIFICATE:
        return
    title = "HTTPS certificate"
    try:
        chain = x509.load_pem_x509_certificates(Path(settings.TLS_CERTIFICATE).read_bytes())
    except (OSError, ValueError):
        yield Matter(title, "Not known.", f"{settings.TLS_CERTIFICATE} cannot be read.")
        return
    until = chain[0].not_valid_after_utc
    trouble = _expiry(f"The {title}", until, CERTIFICATE_NOTICE, "Browsers refuse an expired one")
    yield Matter(title, f"Valid until {until:%Y-%m-%d}.", trouble)


def _expiry(what: str, until: datetime.datetime, notice: datetime.timedelta, why: str) -> str:
    if until - timezone.now() > notice:
        return ""
    verb = "expired" if until < timezone.now() else "expires"
    return f"{what} {verb} on {until:%Y-%m-%d}. {why}, so replace it."


def _address(host: str) -> Matter:
    public = urlsplit(settings.PUBLIC_URL)
    trouble = advice = ""
    if _is_this_computer(public.hostname):
        words = (
            "Links in mail and the QR codes of reports open on this computer alone. "
            "Set VOLCAL_URL to the address that people use."
        )
        is_shared = settings.MAIL_IS_CONFIGURED or not _is_this_computer(
            urlsplit(f"//{host}").hostname
        )
        trouble, advice = (words, "") if is_shared and not settings.DEMO else ("", words)
    elif public.scheme == "http":
        advice = "Without HTTPS, passwords cross the network unencrypted and no balance connects."
    return Matter("Public address", settings.PUBLIC_URL, trouble, advice)


def _is_this_computer(name: str | None) -> bool:
    try:
        return ipaddress.ip_address(name or "").is_loopback
    except ValueError:
        return name == "localhost"
