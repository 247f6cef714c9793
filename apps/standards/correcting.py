"""A change to a certificate that issued reports rest on."""

from collections.abc import Callable
from typing import NamedTuple

from apps.accounts.models import Person
from apps.records.extensions import ExtensionPoint

from .models import Certificate


class Changed(NamedTuple):
    key: str
    label: str
    was: str
    now: str


# Each runs inside the change's transaction, and may return the address of a page to go on to.
after_correction = ExtensionPoint[Callable[[Certificate, list[Changed], Person], str]]()
