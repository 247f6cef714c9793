"""From a plan to a draft that has its standards and all its rows, and no reading."""

from collections.abc import Sequence

from django.db import transaction

from apps.accounts.models import Person
from apps.datasheets.binding import PICK, ROWS
from apps.datasheets.drafts import Save, save_draft, start_sheet
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job

from .plans import PROCEDURE, Fills


@transaction.atomic
def start_from_plan(
    fills: Sequence[Fills], runs: int, item: Item, job: Job | None, person: Person
) -> DataSheet:
    sheet = start_sheet(PROCEDURE, item, job, person)
    codes = [source.standard.code for times, source in fills for _ in range(times)]
    entries = sheet.entries | {f"{ROWS}standards": str(len(fills)), f"{ROWS}runs": str(runs)}
    for index, (_, source) in enumerate(fills):
        entries[f"{PICK}standards.{index}.prover"] = str(source.standard.pk)
    for run in range(runs):
        entries |= {f"runs.{run}.fills.{i}.standard": code for i, code in enumerate(codes)}
    return save_draft(sheet, person, Save(entries, sheet.version))
