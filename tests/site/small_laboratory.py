"""A real laboratory for tests that run VolCal as a process.

`python -m tests.site.small_laboratory N` makes it: a report, a draft, and N waiting sheets.
"""

import sys
from contextlib import ExitStack, closing, contextmanager

import psycopg2

from tests.processes import python
from volcal_site.database.embedded_postgres import EmbeddedPostgres
from volcal_site.database.laboratory import open_laboratory

PASSWORD = "a long bench password"
WAITING = 12  # in the folder that the fixture `copy_of` gives
IN_A_JOB = 4

_CONTENTS = """
SELECT json_build_object(
    'secret_key', (SELECT value FROM records_secret WHERE name = 'secret-key'),
    'changes', (SELECT count(*) FROM records_change),
    'sheets', (SELECT json_agg(sheet ORDER BY id)
               FROM (SELECT id, job_id, state, version, entries FROM datasheets_datasheet) sheet),
    'reports', (SELECT json_agg(report ORDER BY id) FROM (
        SELECT id, sequence, encode(sha256(pdf), 'hex') AS pdf,
               ARRAY(SELECT sheet_id FROM reports_reportpart WHERE report_id = r.id) AS sheets
        FROM reports_report r) report))
"""


def make(data, waiting=0, **variables):
    made = python(data, __name__, waiting, **variables)
    assert made.returncode == 0, made.stderr
    return contents(data, **variables)


def contents(data, **variables):
    return query(data, _CONTENTS, **variables)[0][0]


def query(data, sql, folder="laboratory", **variables):
    with _connected(data / folder, variables.get("DATABASE_URL")) as connection:
        cursor = connection.cursor()
        cursor.execute(sql)
        return cursor.description and cursor.fetchall()


@contextmanager
def _connected(folder, url):
    with ExitStack() as stack:
        if url is None:
            postgres = EmbeddedPostgres(folder, durable=False)
            stack.enter_context(postgres.running())
            url = f"host='{postgres.connection_settings()['HOST']}' user=volcal dbname=postgres"
        yield stack.enter_context(stack.enter_context(closing(psycopg2.connect(url))))


def _make(waiting):
    from django.contrib.auth.hashers import PBKDF2PasswordHasher

    from apps.accounts.models import Person
    from apps.demo.sample_lab import SampleLab
    from apps.demo.samples.equipment import add_equipment
    from apps.records.secrets import secret_key

    secret_key()
    lab = SampleLab(is_sample=False)
    add_equipment(lab)
    hasher = PBKDF2PasswordHasher()
    Person.objects.update(password=hasher.encode(PASSWORD, hasher.salt()))
    document = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "321", document)
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    lab.issue(lab.draft(document, flask, picks=picks))
    lab.draft(document, flask, picks=picks)
    for first in range(0, waiting, IN_A_JOB):
        serials = range(first, min(first + IN_A_JOB, waiting))
        flasks = [lab.add_item("flask", f"W{number}", document) for number in serials]
        job = lab.add_job(*flasks)
        for one in flasks:
            lab.submit(lab.draft(document, one, job, picks=picks))


if __name__ == "__main__":
    with open_laboratory():
        _make(int(sys.argv[1]))
