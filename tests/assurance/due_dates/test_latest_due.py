import datetime
import random

from apps.assurance.due_dates.due import items_due, latest_items_due
from apps.assurance.models import EarlierResult
from apps.instruments.models import Item


def test_the_short_cut_gives_the_end_of_the_whole_list(lab):
    chance, start = random.Random(4), datetime.date(2023, 1, 1)
    items = Item.objects.bulk_create(
        Item(kind="flask", nominal="1 L", serial=n, interval_months=chance.choice([None, 1, 6, 12]))
        for n in range(300)
    )
    EarlierResult.objects.bulk_create(
        EarlierResult(item=item, date=start + datetime.timedelta(chance.randrange(420)))
        for item in items * 2
    )
    for day in (
        (2023, 2, 28),
        (2024, 2, 29),
        (2024, 4, 30),
        (2025, 2, 28),
        (2025, 5, 1),
        (2030, 1, 1),
    ):
        until = datetime.date(*day)
        whole = list(items_due(until))
        assert [latest_items_due(until, count) for count in (1, 8)] == [whole[-1:], whole[-8:]]
