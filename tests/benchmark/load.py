"""Fifty people at once for a minute, on the loopback address."""

import json
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.visitor import Visitor

from .fill import PASSWORD
from .timing import report

SECONDS = 60


def measure(server, known):
    end, answers, saves, approving = time.monotonic() + SECONDS, [], [], []

    def work(seed, role, step):
        chance, visitor = random.Random(seed), Visitor(server.url, known["cookies"][role])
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
            start = time.perf_counter()
            response = visitor.save(sheet, entries | {"remarks": str(chance.random())}, version)
            saves.append((start, time.perf_counter() - start))
            version = json.loads(response.content)["version"] if response.status == 200 else version
            return response.status == 200

        return step

    def approve_the_job():
        time.sleep(10)
        supervisor = Visitor(server.url, known["cookies"]["supervisor"])
        approving.append(time.perf_counter())
        issued = list(supervisor.approve_job(known["job_of_24"], PASSWORD))
        approving.append(time.perf_counter())
        return len(issued)

    def browsing(visitor, chance):
        return visitor.get(chance.choice(["/", "/reports/", "/search/?q=SN79"])).status == 200

    people = [("technician", typing(*draft)) for draft in known["drafts"][:40]]
    people += [("supervisor", browsing)] + [("customer", browsing)] * 8
    with ThreadPoolExecutor(len(people) + 1) as pool:
        approvals = pool.submit(approve_the_job)
        list(pool.map(lambda seed: work(seed, *people[seed]), range(len(people))))
    seconds, errors = [taken for taken, _ in answers], sum(not is_right for _, is_right in answers)
    workers = psutil.Process(server.process.pid).children(recursive=True)
    largest, median = (
        max(one.memory_info().rss for one in workers) / 1e6,
        statistics.median(seconds),
    )
    print(f"50 people for {SECONDS} s: {len(answers)} requests, {approvals.result()} approvals")
    print(f"  median answer {median * 1000:.0f} ms, slowest {max(seconds):.1f} s")
    meanwhile = [taken for start, taken in saves if approving[0] <= start <= approving[1]]
    slow, usual = statistics.quantiles(meanwhile, n=100)[-1], statistics.median(meanwhile)
    name = f"  {len(meanwhile)} saves meanwhile: 99th percentile, median"
    report(name, slow, usual, at_most=10)
    print(f"  {errors} errors; none: {'MISSED' if errors else 'met'}")
    print(f"  largest worker {largest:.0f} MB; under 300: {'met' if largest < 300 else 'MISSED'}")
