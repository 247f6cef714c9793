"""A hundred kills of the server and of Postgres, during saves and the approval of jobs."""

import time
from contextlib import suppress

import psutil

from tests.processes import serving, soon
from tests.site import small_laboratory
from tests.site.killing import kill_again_and_again, postgres_processes

KILLS = 100


def seconds_until_back(server, data):
    start, killed = time.perf_counter(), postgres_processes(data)
    for process in killed:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    psutil.wait_procs(killed, timeout=0.2)
    soon(lambda: server.status("/healthz") == 200)
    assert postgres_processes(data)[0] != killed[0]
    return time.perf_counter() - start


def recovery(data):
    with serving(data) as server:
        slowest = max(seconds_until_back(server, data) for _ in range(5))
    verdict = "met" if slowest <= 30 else "MISSED"
    print(f"A killed Postgres is back, slowest of 5: {slowest:.1f} s; within 30: {verdict}")


def measure(folder):
    small_laboratory.make(folder / "kills", waiting=small_laboratory.IN_A_JOB * KILLS)
    recovery(folder / "kills")
    name = f"{KILLS} kills during saves and approvals"
    try:
        saves, approvals = kill_again_and_again(folder / "kills", KILLS)
    except AssertionError:
        print(f"{name}: MISSED")
        raise
    print(f"{name}: {saves} saves and {approvals} reports acknowledged; none lost, no gap: met")
