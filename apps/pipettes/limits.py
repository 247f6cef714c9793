"""Which limits hold for an item, and their confirmation."""

from collections.abc import Iterable

from django.db import transaction

from apps.accounts.models import Laboratory, Person
from apps.calculations.values.limits import exceeds
from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.record_checks import same_value
from apps.datasheets.workflow import is_supervisor
from apps.instruments.models import Item
from apps.records.access import refuse_if

from .models import LimitTable, Piston

# By the kind of item, the usual one first.
APPARATUS_OF = {
    "piston-pipette": ("air-displacement", "positive-displacement"),
    "piston-burette": ("burette",),
    "piston-dispenser": ("dispenser",),
}


def lines_for(table: LimitTable, item: Item) -> list[list[str]]:
    """Those that apply to the item, if any, the one for its nominal volume last."""
    channels = LimitTable.Channels.SEVERAL if (item.channels or 1) > 1 else LimitTable.Channels.ONE
    is_of_its_kind = table.apparatus in APPARATUS_OF.get(item.kind, ())
    if not is_of_its_kind or table.channels not in (LimitTable.Channels.ANY, channels):
        return []
    if table.volumes == LimitTable.Volumes.SETTING:
        return table.lines if same_value(table.lines[-1][0], item.nominal) else []
    nominal = parse_quantity(item.nominal)
    bands = [
        one for one in table.lines if not (one[0] and exceeds(nominal, parse_quantity(one[0])))
    ]
    return bands[:1]


def tables_for(item: Item, tables: Iterable[LimitTable] | None = None) -> list[LimitTable]:
    offered = LimitTable.objects.filter(retired=False) if tables is None else tables
    return [table for table in offered if lines_for(table, item)]


def piston_of(item: Item) -> Piston:
    """Its own record, or else an unsaved one: as its model had before, or with the default limits.

    Another owner may want other limits and use other tips, so only the range is taken from theirs.
    """
    records = Piston.objects.select_related("limits")
    if own := records.filter(item=item).first():
        return own
    piston = Piston(item_id=item.pk)
    defaults = LimitTable.objects.filter(is_default=True, retired=False).order_by("-id")
    piston.limits = next(iter(tables_for(item, defaults)), None)
    if item.maker and item.model:
        twins = records.select_related("item").filter(
            **{f"item__{name}": getattr(item, name) for name in ("kind", "nominal")},
            **{f"item__{name}__iexact": getattr(item, name) for name in ("maker", "model")},
        )
        latest = twins.order_by("-id")
        twin = latest.filter(item__customer=item.customer_id).first() or latest.first()
        if twin:
            piston.is_fixed, piston.lowest_setting = twin.is_fixed, twin.lowest_setting
        if twin and twin.item.customer_id == item.customer_id:
            piston.tip = twin.tip
            if twin.limits and not twin.limits.retired and lines_for(twin.limits, item):
                piston.limits = twin.limits
    return piston


@transaction.atomic
def confirm(table_id: int, person: Person, seen: str) -> None:
    """`seen` is the table's `fingerprint` on the page that the supervisor read."""
    table = LimitTable.objects.select_for_update().get(pk=table_id)
    changed = "These limits changed after you opened the page. Check them again."
    refuse_if(is_supervisor(person), None if seen == table.fingerprint else changed)
    table.confirmed_by, table.confirmed_on = person, Laboratory.current().today()
    table.save()
