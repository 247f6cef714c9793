"""What a new meter test starts with, so that the tenth dispenser of a station is quick."""

from apps.calculations.procedures.meters.limits import Coverage
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.datasheets.forms.field.meter_blocks import METRIC_UNITS
from apps.datasheets.models import DataSheet, State

from .models import Tolerance
from .tolerances import METER_TESTS, PREFIX, copied_rule, entries_of, rules_for, takes_a_record

# Of the site and the equipment. No reading is ever carried over.
_CARRIED_OVER = ("site.location", "_unit.", "_pick.")


def _covers(record: Tolerance, rate: float | None) -> bool:
    """By the rule that the calculation applies to the sheet's copy."""
    rates = {"rate_above": record.rate_above or None, "rate_up_to": record.rate_up_to or None}
    return not Coverage.model_validate(rates).against(None, rate)


def start_meter_test(sheet: DataSheet, entries: dict[str, str]) -> None:
    if not takes_a_record(sheet):
        return
    offered, nominal = rules_for(sheet), parse_quantity(sheet.item.nominal)
    has_default = any(record.is_default for record, _ in offered)
    rate = nominal if nominal.dimension is Dimension.FLOW else None
    rules = [rule for rule in offered if _covers(rule[0], rate)]
    # Where the default is not for this meter's rate, a record that says that it is.
    fitting = (
        rule for rule in rules if rule[0].is_default or rule[0].rate_above or rule[0].rate_up_to
    )
    if has_default and (first := next(fitting, None)):
        entries |= entries_of(*first)
    if sheet.procedure not in METER_TESTS:
        return
    entries["runs.2.flow"] = "slow"
    if nominal.unit.startswith(("L", "m")):
        entries |= {choice.path: unit for choice, unit in METRIC_UNITS.items()}
    others = DataSheet.objects.filter(job=sheet.job, procedure=sheet.procedure).exclude(pk=sheet.pk)
    if sheet.job and (last := others.exclude(state=State.DISCARDED).only("entries").first()):
        entries |= {k: text for k, text in last.entries.items() if k.startswith(_CARRIED_OVER)}
        copied = copied_rule(last.entries, offered)
        if copied is None or copied in rules:
            for path in [path for path in entries if path.startswith(PREFIX)]:
                del entries[path]
            entries |= {k: text for k, text in last.entries.items() if k.startswith(PREFIX)}
