"""Kill the server and Postgres in the middle of saves and approvals, again and again."""

import http.client
import json
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil

from tests.processes import serving, volcal
from tests.visitor import Visitor

from . import small_laboratory
from .small_laboratory import PASSWORD

CUT_OFF = (OSError, http.client.HTTPException, json.JSONDecodeError)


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


def keep_approving(visitor, job, acknowledged, first_is_done):
    try:
        with suppress(*CUT_OFF):
            for sheets in visitor.approve_job(job, PASSWORD):
                acknowledged.update(sheets)
                first_is_done.set()
    finally:
        first_is_done.set()


def kill_again_and_again(data, rounds):
    """Returns how many saves and approvals were acknowledged. `data` is a small laboratory."""
    chance, approved, saves = random.Random(14), set(), []
    held = small_laboratory.contents(data)
    for round_number in range(rounds):
        draft = next(sheet for sheet in held["sheets"] if sheet["state"] == "draft")
        job = next(sheet["job_id"] for sheet in held["sheets"] if sheet["state"] == "submitted")
        first_is_done = threading.Event()
        with serving(data) as server, ThreadPoolExecutor(2) as pool:
            technician = Visitor(server.url).sign_in("technician", PASSWORD)
            supervisor = Visitor(server.url).sign_in("supervisor", PASSWORD)
            saving = pool.submit(keep_saving, technician, draft, saves)
            approving = pool.submit(keep_approving, supervisor, job, approved, first_is_done)
            first_is_done.wait()
            time.sleep(chance.uniform(0.1, 1.0))
            postgres, web = postgres_processes(data), psutil.Process(server.process.pid)
            victims = ([*postgres, web], [web], [postgres[0], web])[round_number % 3]
            for victim in victims:
                with suppress(psutil.NoSuchProcess):
                    victim.send_signal(signal.SIGKILL)
            in_flight = saving.result()
            approving.result()

        held = small_laboratory.contents(data)
        stored = next(sheet for sheet in held["sheets"] if sheet["id"] == draft["id"])
        assert stored["entries"]["remarks"] in (saves[-1], in_flight)
        reported = sorted(sheet for report in held["reports"] for sheet in report["sheets"])
        assert reported == [sheet["id"] for sheet in held["sheets"] if sheet["state"] == "approved"]
        assert approved <= set(reported)
        assert [report["sequence"] for report in held["reports"]] == list(
            range(1, len(reported) + 1)
        )

    assert len(approved) >= rounds
    verified = volcal(data, "verify")
    assert verified.returncode == 0, verified.stdout + verified.stderr
    return len(saves), len(approved)
