import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote

from django.db import connection

from tests.processes import environment, serving
from volcal_site.database.embedded_postgres import EmbeddedPostgres
from volcal_site.database.laboratory import open_laboratory

from . import effort, kills
from .timing import report

ON_RECORDS = ("calculation", "approval", "exchange", "pages", "jobs", "scale", "replay", "load")
PARTS = (*ON_RECORDS, "effort", "kills")


def main():
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}; by default, all")
    parts = parser.parse_args().parts or PARTS
    if not set(parts) <= set(PARTS):
        parser.error("there is no such part")
    with tempfile.TemporaryDirectory(prefix="volcal-benchmark-") as name:
        folder = Path(name)
        folder.chmod(0o711)
        if "effort" in parts:
            effort.measure(folder)
        if "kills" in parts:
            kills.measure(folder)
        if not set(parts) & set(ON_RECORDS):
            return
        postgres = EmbeddedPostgres(folder / "database")
        address = f"postgres://volcal@{quote(postgres.connection_settings()['HOST'], safe='')}/"
        os.environ.pop("VOLCAL_DEMO", None)
        os.environ["DATABASE_URL"] = f"{address}postgres"
        with postgres.running(), open_laboratory():
            run(parts, folder, address)


def run(parts, folder, address):
    from . import approval, calculation, exchange, fill, jobs, load, pages

    def server(size):
        url = f"{address}{size}"
        return serving(folder / size, DATABASE_URL=url, VOLCAL_WORKERS=str(min(os.cpu_count(), 4)))

    if "calculation" in parts:
        calculation.measure()
    lab, known = fill.start()
    if "approval" in parts:
        approval.measure(lab)
    if "exchange" in parts:
        exchange.measure(lab)
    steps = [("n1000", 0, 1000), ("n10000", 1000, 10_000), ("n100000", 10_000, 100_000)]
    needed = 3 if "scale" in parts else 2 if {"replay", "load"} & set(parts) else 1
    for size, first, last in steps[:needed]:
        fill.grow(first, last)
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
            cursor.execute(f"CREATE DATABASE {size} TEMPLATE postgres STRATEGY file_copy")
    os.sync()  # or the writing of those copies would be measured too
    if "pages" in parts:
        with server("n1000") as small:
            pages.against_an_empty_page(small, known)
    if "jobs" in parts:
        with server("n1000") as small:
            jobs.measure(small, known)
    if "scale" in parts:
        with server("n100000") as large, server("n10000") as small:
            pages.at_scale(large, small, known)
    if "replay" in parts:
        for work in ("verify", "impact"):
            compare_replays(work, folder, address)
    if "load" in parts:
        with server("n10000") as busy:
            load.measure(busy, known)


def compare_replays(work, folder, address):
    def once(size):
        command = [sys.executable, "-m", "tests.benchmark.replay", work]
        variables = environment(folder, DATABASE_URL=f"{address}n{size}")
        found = json.loads(
            subprocess.run(command, env=variables, stdout=subprocess.PIPE, check=True).stdout
        )
        assert found["count"] >= size, found
        return found

    before, large, after = once(1000), once(10_000), once(1000)
    small = (before["seconds"] + after["seconds"]) / 2
    report(f"{work} over 10,000 reports, against 1,000", large["seconds"], small, at_most=11)
    print(f"  peak memory {large['megabytes']:.0f} MB against {after['megabytes']:.0f} MB")


if __name__ == "__main__":
    main()
