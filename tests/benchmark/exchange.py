"""Ten times the rows should take about ten times as long, and a refusal next to no time."""

import statistics
import time
from functools import partial

from django.db import transaction
from django.test import Client
from django.urls import reverse

from apps.calculations.engine import calculate
from apps.exchange.files.cells import MAX_IMPORT_ROWS
from apps.exchange.kind import import_kinds
from apps.exchange.table import Options, read_table
from apps.instruments.forms import ItemForm
from apps.instruments.models import Item
from apps.records.access import Request
from apps.records.spreadsheets import csv_bytes, xlsx_bytes
from tests.exchange.importing import KINDS, causes, prepare, run, sample_rows

from .timing import report, side_by_side

FEW, MANY, LONG = 100, 1000, 10_000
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


def processor_seconds(action):
    taken = []
    for _ in range(3):
        with transaction.atomic():
            start = time.process_time()
            action()
            taken.append(time.process_time() - start)
            transaction.set_rollback(True)
    return statistics.median(taken)


def many_items(count, write):
    """Of several kinds and sizes, as a real list is."""
    header, *samples = sample_rows("items")
    rows = (samples[n % len(samples)] for n in range(count))
    return write(header, ([*row[:2], f"B{n}", *row[3:]] for n, row in enumerate(rows)))


def a_form_for_each_row(lab, count):
    """The same rules and records, as the page that adds an item has them."""
    request = Request()
    request.laboratory = lab.laboratory
    entries = {"customer": lab.customer.pk, "kind": "flask", "nominal": "2 L", "basis": "contain"}
    entries |= {"expansion": "0.000025 /°C", "reference_temperature": "20 °C"}
    for n in range(count):
        ItemForm(entries | {"serial": f"B{n}"}, request=request).save()


def against_reading(lab):
    """Processor time of this process. Postgres has its own, for the history and the indexes."""

    def saved(content):
        assert run(lab, "items", content).is_saved
        assert Item.objects.count() >= LONG

    with transaction.atomic():
        prepare(lab, "items")
        for write, at_most in ((xlsx_bytes, 6), (csv_bytes, 40)):
            content = many_items(LONG, write)
            whole = processor_seconds(partial(saved, content))
            columns = import_kinds()["items"].columns
            reading = processor_seconds(partial(read_table, content, columns, Options()))
            name = f"import of {LONG:,} items, {write.__name__[:-6]}, against reading it"
            report(name, whole, reading, at_most=at_most)
        by_forms = processor_seconds(partial(a_form_for_each_row, lab, MANY))
        report("1,000 of those, against a form for each", whole * MANY / LONG, by_forms, faster=5)
        transaction.set_rollback(True)


def measure(lab):
    against_reading(lab)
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
