"""Starting set-ups. Each waits for the laboratory to confirm it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction

from apps.records.discovery import declared_in

from . import starting
from .models import Revision, SetUp


@dataclass(frozen=True)
class StartingSetUp:
    key: str  # it never changes
    name: str
    procedure: str
    kinds: tuple[str, ...]
    entries: Mapping[str, str]  # as on the form, and each quantity with its unit
    notes: str  # where each term is from
    lowest: str = ""
    highest: str = ""
    basis: str = ""


def add_starting_set_ups(**_: Any) -> None:
    """After each migration: add those that are missing, and leave the laboratory's edits alone."""
    if Revision._meta.db_table not in connection.introspection.table_names():
        return
    present = set(SetUp.objects.values_list("shipped_as", flat=True))
    for one in declared_in(starting, "STARTING_SETUPS"):
        if one.key not in present:
            with transaction.atomic():
                SetUp.objects.create(procedure=one.procedure, shipped_as=one.key).revisions.create(
                    number=1,
                    kinds=list(one.kinds),
                    entries=dict(one.entries),
                    **{k: getattr(one, k) for k in ("name", "notes", "lowest", "highest", "basis")},
                )
