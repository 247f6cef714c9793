"""What a new meter test starts with, so that the tenth dispenser of a station is quick."""

from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.forms.field.meter_blocks import METRIC_UNITS
from apps.datasheets.models import DataSheet, State

from .tolerances import METER_TESTS, PREFIX, entries_of, rules_for

# Of the site and the equipment. No reading is ever carried over.
_CARRIED_OVER = ("site.location", "_unit.", "_pick.", PREFIX)


def start_meter_test(sheet: DataSheet, entries: dict[str, str]) -> None:
    if sheet.procedure not in METER_TESTS:
        return
    entries["runs.2.flow"] = "slow"
    if parse_quantity(sheet.item.nominal).unit.startswith(("L", "m")):
        entries |= {choice.path: unit for choice, unit in METRIC_UNITS.items()}
    if rules := [rule for rule in rules_for(sheet) if rule[0].is_default]:
        entries |= entries_of(*rules[0])
    others = DataSheet.objects.filter(job=sheet.job, procedure=sheet.procedure).exclude(pk=sheet.pk)
    if sheet.job and (last := others.exclude(state=State.DISCARDED).only("entries").first()):
        for path in [path for path in entries if path.startswith(PREFIX)]:
            del entries[path]
        entries |= {k: text for k, text in last.entries.items() if k.startswith(_CARRIED_OVER)}
