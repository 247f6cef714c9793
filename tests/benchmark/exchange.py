"""Ten times the rows should take about ten times as long, and a refusal next to no time."""

import time
from functools import partial

from django.db import transaction
from django.test import Client
from django.urls import reverse

from apps.calculations.engine import calculate
from apps.exchange.files.cells import MAX_IMPORT_ROWS
from apps.records.spreadsheets import csv_bytes, xlsx_bytes
from tests.exchange.importing import KINDS, causes, prepare, run, sample_rows

from .timing import report, side_by_side

FEW, MANY = 100, 1000
# For each kind, the column that makes a row another record.
DISTINCT_BY = dict(
    zip(KINDS, ["Name", "Serial number", "ID", "Report number", "Note"], strict=True)
)


def file_of(kind, count, write=csv_bytes):
    header, first, *_ = sample_rows(kind)
    at = header.index(DISTINCT_BY[kind])
    return write(header, ([*first[:at], f"B{n}", *first[at + 1 :]] for n in range(count)))


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measure(lab):
    for kind, write in [*((kind, csv_bytes) for kind in KINDS), ("items", xlsx_bytes)]:
        with transaction.atomic():
            prepare(lab, kind)
            few, many = (partial(preview, lab, kind, file_of(kind, n, write)) for n in (FEW, MANY))
            before, large, after = seconds(few), seconds(many), seconds(few)
            name = f"import of {kind}, {write.__name__[:-6]}, {MANY} rows against {FEW}"
            report(name, large, (before + after) / 2, at_most=13)
            transaction.set_rollback(True)
    too_long = b"Name\n" + b"A\n" * (MAX_IMPORT_ROWS + 1)
    refusal = seconds(partial(run, lab, "customers", too_long))
    against = seconds(partial(preview, lab, "customers", file_of("customers", MANY)))
    report(f"refusal of too many rows, against {MANY} rows", refusal, against, at_most=1)
    exports(lab)
    sheet = lab.example("glassware/sop14-as-printed")
    long, short = (partial(calculate, sheet | {"runs": sheet["runs"] * n}) for n in (250, 25))
    report("a sheet of 500 runs against 50", *side_by_side(long, short, 3), at_most=13)


def preview(lab, kind, content):
    work = run(lab, kind, content, save=False)
    assert (causes(work), list(work.counts)) == ("", ["new"])


def exports(lab):
    client, times = Client(HTTP_HOST="localhost"), {}
    with transaction.atomic():
        client.force_login(lab.technician)
        prepare(lab, "items")
        for count in (FEW, MANY):
            run(lab, "items", file_of("items", count))
            for file_format in ("csv", "xlsx"):
                get = partial(client.get, reverse("items"), {"export": file_format})
                assert get().status_code == 200
                times[file_format, count] = min(seconds(get) for _ in range(3))
        transaction.set_rollback(True)
    for kind in ("csv", "xlsx"):
        name = f"export of items, {kind}, {MANY} rows against {FEW}"
        report(name, times[kind, MANY], times[kind, FEW], at_most=13)
