"""Jobs number themselves, in the pattern that the laboratory used last."""

import re

from django.db import connection

from .models import Job

_LOCK = 7_302  # any number that no other advisory lock uses
_COUNTED = re.compile(r"(.*?)([0-9]{1,18})")


def following(number: str, steps: int = 1) -> str | None:
    """
    >>> following("T-0099"), following("A7", 3), following("Rush")
    ('T-0100', 'A10', None)
    """
    counted = _COUNTED.fullmatch(number)
    return counted and f"{counted[1]}{int(counted[2]) + steps:0{len(counted[2])}}"


def next_test_number(year: int) -> str:
    """Call it in the transaction that stores the job. A number with last year in it starts anew."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
    latest = Job.objects.values_list("test_number", flat=True)[:20]
    number = next(filter(None, map(following, latest)), f"{year}-001")
    if old := re.fullmatch(rf"(.*?){year - 1}([^0-9].*?)([0-9]+)", number):
        number = f"{old[1]}{year}{old[2]}{1:0{len(old[3])}}"
    while Job.objects.filter(test_number=number).exists():
        number = following(number) or number
    return number
