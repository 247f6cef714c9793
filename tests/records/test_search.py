import random

from apps.datasheets.models import DataSheet
from apps.instruments.item_views import ITEM_SEARCH
from apps.instruments.models import Item
from apps.records.search import matching


def test_the_index_finds_what_a_plain_scan_finds(lab):
    chance = random.Random(9)
    owners = [lab.add_customer(name) for name in ("Łódź Oil", "100% Gas_Co")]
    items = Item.objects.bulk_create(
        Item(
            kind="flask",
            nominal="1 L",
            serial="".join(chance.choices("abÅ01-", k=7)),
            customer=chance.choice(owners),
        )
        for _ in range(450)
    )
    sheets = DataSheet.objects.bulk_create(
        DataSheet(procedure="balance-one-point", item=item) for item in items
    )
    parts = [
        chance.choice(items).serial[chance.randrange(4) :][: chance.randint(1, 6)]
        for _ in range(40)
    ]
    for words in (*parts, "łÓdŹ", "0%", "s_c", "a_b", "flask", "nowhere", f"oil {parts[0]}"):
        texts = {item.pk: f"{item.serial} {item.customer} flask 1 L".lower() for item in items}
        expected = {
            pk for pk, text in texts.items() if all(w in text for w in words.lower().split())
        }
        assert {item.pk for item in matching(Item.objects.all(), ITEM_SEARCH, words)} == expected
        found = matching(
            DataSheet.objects.all(), [f"item__{field}" for field in ITEM_SEARCH], words
        )
        assert {sheet.pk for sheet in found} == {s.pk for s in sheets if s.item_id in expected}
