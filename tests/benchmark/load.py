"""Fifty people at once for a minute, on the loopback address."""

import json
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.visitor import Visitor

from .fill import PASSWORD

SECONDS = 60


def measure(server, known):
    end, answers = time.monotonic() + SECONDS, []

    def work(role, step):
        chance, visitor = random.Random(len(answers)), Visitor(server.url, known["cookies"][role])
        while time.monotonic() < end:
            time.sleep(chance.uniform(0.5, 2.5))
            start = time.perf_counter()
            try:
                is_right = step(visitor, chance)
            except OSError:
                is_right = False
            answers.append((time.perf_counter() - start, is_right))

    def typing(sheet, version, entries):
        def step(visitor, chance):
            nonlocal version
            if chance.random() < 0.15:
                return (
                    visitor.get(chance.choice(["/", "/sheets/", f"/sheets/{sheet}/"])).status == 200
                )
            response = visitor.save(sheet, entries | {"remarks": str(chance.random())}, version)
            version = json.loads(response.content)["version"] if response.status == 200 else version
            return response.status == 200

        return step

    def approving(visitor, chance):
        if chance.random() < 0.7 or not known["waiting"]:
            return visitor.get("/").status == 200
        sheet, version = known["waiting"].pop()
        form = {"decision": "approve", f"version-{sheet}": version, "password": PASSWORD}
        return (
            visitor.post(f"/sheets/{sheet}/review/", form)
            .headers.get("Location", "")
            .startswith("/reports/")
        )

    def browsing(visitor, chance):
        return visitor.get(chance.choice(["/", "/reports/", "/search/?q=SN79"])).status == 200

    people = [("technician", typing(*draft)) for draft in known["drafts"][:40]]
    people += [("supervisor", approving)] * 2 + [("customer", browsing)] * 8
    waiting = len(known["waiting"])
    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(lambda person: work(*person), people))
    seconds, errors = [taken for taken, _ in answers], sum(not is_right for _, is_right in answers)
    largest = (
        max(worker.memory_info().rss for worker in psutil.Process(server.process.pid).children())
        / 1e6
    )
    approvals, median = waiting - len(known["waiting"]), statistics.median(seconds)
    print(f"{len(people)} people for {SECONDS} s: {len(answers)} requests, {approvals} approvals")
    print(f"  median answer {median * 1000:.0f} ms, slowest {max(seconds):.1f} s")
    print(f"  {errors} errors; none: {'MISSED' if errors else 'met'}")
    print(f"  largest worker {largest:.0f} MB; under 300: {'met' if largest < 300 else 'MISSED'}")
