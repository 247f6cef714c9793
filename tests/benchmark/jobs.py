"""Work on a whole job, against the same work on one sheet."""

import itertools
import json
import statistics
import time

from tests.visitor import Visitor

from .fill import PASSWORD
from .timing import report, side_by_side


def typing(visitor, draft, cell, text_of, sign, path="/sheets/{}/save/"):
    """Each call changes a reading, and waits for the live result."""
    sheet, version, entries = draft
    digits = itertools.count()

    def type_a_digit():
        nonlocal version
        typed = entries | {cell: text_of(next(digits) % 10)}
        answer = json.loads(visitor.save(sheet, typed, version, path).content)
        assert sign in answer.get("panel", answer.get("result")), answer
        version = answer["version"]

    return type_a_digit


def measure(server, known):
    technician = Visitor(server.url, known["cookies"]["technician"])

    def flask(draft, *path):
        return typing(technician, draft, "remarks", str, "mL ±", *path)

    alone = flask(known["flask"])
    row = flask(known["table"][25], "/sheets/{}/save-row/")
    report("A row in a table of 50, against a sheet", *side_by_side(row, alone, 60), at_most=1.5)
    pipette = typing(
        technician, known["pipette"], "series.0.readings.0", "299.{}".format, "Channel"
    )
    report(
        "360 readings of a pipette, against a flask", *side_by_side(pipette, alone, 30), at_most=3
    )

    supervisor = Visitor(server.url, known["cookies"]["supervisor"])

    def seconds_for_each(job):
        start = time.perf_counter()
        issued = sum(1 for _ in supervisor.approve_job(job, PASSWORD))
        return (time.perf_counter() - start) / issued

    warm_up, *singles = known["single_jobs"]
    seconds_for_each(warm_up)
    ones = [seconds_for_each(job) for job in singles[:2]]
    many = seconds_for_each(known["job_of_24"])
    ones += [seconds_for_each(job) for job in singles[2:]]
    report("Each of 24 approvals, against one alone", many, statistics.median(ones), at_most=1)
