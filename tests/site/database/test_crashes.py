"""Kill the server and Postgres in the middle of saves and approvals, again and again."""

import http.client
import json
import os
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil

from tests.processes import serving, volcal
from tests.visitor import Visitor

from .. import small_laboratory
from ..small_laboratory import PASSWORD

# CRASH_ROUNDS=30 scripts/test tests/site/test_crashes.py gives a longer trial.
ROUNDS = int(os.environ.get("CRASH_ROUNDS", "3"))
CUT_OFF = (OSError, http.client.HTTPException)


def postgres_processes(data):
    leader = psutil.Process(
        int((data / "laboratory/postgres/postmaster.pid").read_text().split()[0])
    )
    return [leader, *leader.children()]


def keep_saving(visitor, draft, acknowledged):
    """Returns the next text too, which the server may have stored without saying so."""
    version, text = draft["version"], None
    with suppress(*CUT_OFF):
        while True:
            text = f"save {version}"
            response = visitor.save(draft["id"], draft["entries"] | {"remarks": text}, version)
            if response.status != 200:
                break
            acknowledged.append(text)
            version = json.loads(response.content)["version"]
    return text


def keep_approving(visitor, waiting, acknowledged, first_is_done):
    with suppress(*CUT_OFF):
        for sheet in waiting:
            form = {
                "decision": "approve",
                f"version-{sheet['id']}": sheet["version"],
                "password": PASSWORD,
            }
            response = visitor.post(f"/sheets/{sheet['id']}/review/", form)
            if not response.headers.get("Location", "").startswith("/reports/"):
                break
            acknowledged.add(sheet["id"])
            first_is_done.set()
    first_is_done.set()


def test_nothing_acknowledged_is_lost_and_no_report_is_half_issued(tmp_path, copy_of):
    chance = random.Random(14)
    if 4 * ROUNDS > small_laboratory.WAITING:
        held = small_laboratory.make(tmp_path, waiting=4 * ROUNDS)
    else:
        held = small_laboratory.contents(copy_of("small", tmp_path))
    approved, saves = set(), []
    for round_number in range(ROUNDS):
        draft = next(sheet for sheet in held["sheets"] if sheet["state"] == "draft")
        waiting = [sheet for sheet in held["sheets"] if sheet["state"] == "submitted"][:4]
        first_is_done = threading.Event()
        with serving(tmp_path) as server, ThreadPoolExecutor(2) as pool:
            technician = Visitor(server.url).sign_in("technician", PASSWORD)
            supervisor = Visitor(server.url).sign_in("supervisor", PASSWORD)
            saving = pool.submit(keep_saving, technician, draft, saves)
            approving = pool.submit(keep_approving, supervisor, waiting, approved, first_is_done)
            first_is_done.wait()
            time.sleep(chance.uniform(0.3, 1.2))
            postgres, web = postgres_processes(tmp_path), psutil.Process(server.process.pid)
            victims = ([*postgres, web], [web], [postgres[0], web])[round_number % 3]
            for victim in victims:
                with suppress(psutil.NoSuchProcess):
                    victim.send_signal(signal.SIGKILL)
            in_flight = saving.result()
            approving.result()

        held = small_laboratory.contents(tmp_path)
        stored = next(sheet for sheet in held["sheets"] if sheet["id"] == draft["id"])
        assert stored["entries"]["remarks"] in (saves[-1], in_flight)
        reported = sorted(sheet for report in held["reports"] for sheet in report["sheets"])
        assert reported == [sheet["id"] for sheet in held["sheets"] if sheet["state"] == "approved"]
        assert approved <= set(reported)
        assert [report["sequence"] for report in held["reports"]] == list(
            range(1, len(reported) + 1)
        )

    assert len(approved) >= ROUNDS
    verified = volcal(tmp_path, "verify")
    assert verified.returncode == 0, verified.stdout + verified.stderr
