"""One pass of `verify` or of an impact analysis, in a process of its own for its memory's sake."""

import datetime
import json
import re
import sys
import time
from pathlib import Path

from volcal_site.database.laboratory import open_laboratory


def verify():
    from apps.assurance.software_validation import replay

    replay._signed_differences = lambda *_: []  # the copies have stand-ins for their files
    return sum(not replayed.differences for replayed in replay.replay_reports())


def impact():
    from apps.assurance.impacts.impact import affected_reports
    from apps.standards.models import Standard

    always = (datetime.date.min, datetime.date.max)
    found = affected_reports(Standard.objects.get(code="S"), {"correction": "-0.3 g"}, always)
    return sum(bool(affected.share) for affected in found)


if __name__ == "__main__":
    with open_laboratory():
        start = time.perf_counter()
        count = {"verify": verify, "impact": impact}[sys.argv[1]]()
        seconds = time.perf_counter() - start
    # Not getrusage, whose peak begins at the parent's.
    peak = int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1])
    print(json.dumps({"count": count, "seconds": seconds, "megabytes": peak / 1000}))
