"""A real laboratory for tests that run VolCal as a process.

python -m tests.site.small_laboratory make N    a report, a draft, and N waiting sheets
python -m tests.site.small_laboratory           what it holds, as JSON
"""

import hashlib
import json
import subprocess
import sys

from tests.processes import environment
from volcal_site.database.laboratory import open_laboratory
from volcal_site.locations import PROJECT_ROOT

PASSWORD = "a long bench password"
WAITING = 12  # in the folder that the fixture `copy_of` gives


def _run(data, *arguments, **variables):
    command = [sys.executable, "-m", __name__, *map(str, arguments)]
    done = subprocess.run(
        command,
        env=environment(data, **variables),
        cwd=PROJECT_ROOT,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def make(data, waiting=0, **variables):
    return _run(data, "make", waiting, **variables)


def contents(data, **variables):
    return _run(data, **variables)


def _make(waiting):
    from django.contrib.auth.hashers import PBKDF2PasswordHasher

    from apps.accounts.models import Person
    from apps.demo.sample_lab import SampleLab
    from apps.demo.samples.equipment import add_equipment

    lab = SampleLab(is_sample=False)
    add_equipment(lab)
    hasher = PBKDF2PasswordHasher()
    Person.objects.update(password=hasher.encode(PASSWORD, hasher.salt()))
    document = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "321", document)
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    lab.issue(lab.draft(document, flask, picks=picks))
    lab.draft(document, flask, picks=picks)
    for _ in range(waiting):
        lab.submit(lab.draft(document, flask, picks=picks))


def _contents():
    from apps.datasheets.models import DataSheet
    from apps.records.models import Change
    from apps.records.secrets import secret_key
    from apps.reports.models import Report

    return {
        "secret_key": secret_key(),
        "changes": Change.objects.count(),
        "sheets": list(
            DataSheet.objects.order_by("id").values("id", "state", "version", "entries")
        ),
        "reports": [
            {
                "id": report.pk,
                "sequence": report.sequence,
                "sheets": [part.sheet_id for part in report.parts.all()],
                "pdf": hashlib.sha256(report.pdf).hexdigest(),
            }
            for report in Report.objects.order_by("id")
        ],
    }


if __name__ == "__main__":
    with open_laboratory():
        if sys.argv[1:2] == ["make"]:
            _make(int(sys.argv[2]))
        print(json.dumps(_contents()))
