import hashlib
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes import python, serving, soon, volcal
from tests.visitor import Visitor
from volcal_site.database.embedded_postgres import EmbeddedPostgres

from .. import small_laboratory
from ..outside import hosted_postgres
from ..small_laboratory import PASSWORD, query


@pytest.fixture(scope="module")
def host():
    with hosted_postgres() as running:
        yield running


def test_two_servers_share_a_hosted_postgres_and_hold_no_state(tmp_path, host):
    """One has only PgBouncer's address, and the other Postgres's own as well."""
    database = host.new_database("lab")
    direct = {"DATABASE_URL": host.direct(database)}
    pooled = {"DATABASE_URL": host.pooled(database), "VOLCAL_BACKUPS_KEPT": "0"}
    both = {"DATABASE_URL": host.pooled(database), "VOLCAL_BACKUP_DIR": str(tmp_path / "daily")}
    both["VOLCAL_DIRECT_DATABASE_URL"] = host.direct(database)
    (tmp_path / "daily").mkdir()
    a, b = tmp_path / "a", tmp_path / "b"

    _, draft, waiting = small_laboratory.make(a, waiting=1, **pooled)["sheets"]
    with serving(a, **pooled) as one, serving(b, **both) as other:
        here = Visitor(one.url).sign_in("supervisor", PASSWORD)
        there = Visitor(other.url, here.cookies)
        saved = there.save(draft["id"], draft["entries"] | {"remarks": "there"}, draft["version"])
        assert json.loads(saved.content)["version"] == draft["version"] + 1
        assert here.save(draft["id"], draft["entries"], draft["version"]).status == 409
        form = {
            "decision": "approve",
            f"version-{waiting['id']}": waiting["version"],
            "password": PASSWORD,
        }
        report = there.post(f"/sheets/{waiting['id']}/review/", form).headers["Location"]
        downloaded = here.get(f"{report}report.pdf").content
        assert b"there" in here.get("/history.csv").content
        _the_history_names_each_person(here, Visitor(other.url), a, direct)
        soon(lambda: list((tmp_path / "daily").glob("daily-*.zip")))
    kept = {path.suffix for data in (a, b) for path in data.rglob("*") if path.is_file()}
    assert kept == {".lock"}

    backup = tmp_path / "b.zip"
    assert "VOLCAL_DIRECT_DATABASE_URL" in volcal(a, "backup", backup, **pooled).stderr
    older = "DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'"
    query(a, older, **direct)
    assert "before-upgrade-" in volcal(a, "unlock", "technician", **both).stdout
    [before_upgrade] = (a / "laboratory/backups").iterdir()
    assert zipfile.is_zipfile(before_upgrade)
    assert volcal(a, "backup", backup, **direct).returncode == 0
    assert volcal(a, "restore", backup, "--replace", **direct).returncode == 0
    restored = small_laboratory.contents(a, **direct)
    assert restored["reports"][-1]["pdf"] == hashlib.sha256(downloaded).hexdigest()
    assert "never opens" in volcal(a, "serve", "--demo", "--port", "0", **direct).stderr

    deploy = ["check", "--deploy", "--fail-level", "WARNING"]
    checked = python(a, "manage", *deploy, VOLCAL_URL="https://calibration.example", **direct)
    assert "no issues (0 silenced)" in checked.stdout, checked.stderr


def _the_history_names_each_person(supervisor, technician, data, direct):
    """Both make changes at once, while PgBouncer deals its connections round."""
    people = {"supervisor": supervisor, "technician": technician.sign_in("technician", PASSWORD)}
    draft = small_laboratory.contents(data, **direct)["sheets"][1]

    def keep_changing(name):
        for number in range(6):
            form = {"name": f"{name} {number} {'xyz'[number % 3] * 9}"}
            assert people[name].post("/customers/add/", form).status == 302
            if name == "technician":
                typed = draft["entries"] | {"remarks": f"{name} {number}"}
                assert technician.save(draft["id"], typed, draft["version"] + number).status == 200

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(keep_changing, people))
    changes = query(
        data,
        "SELECT username, substring(coalesce(changes #>> '{name,1}',"
        " changes #>> '{entries.remarks,1}') FROM '^([a-z]+) [0-9]') AS typed"
        " FROM records_change LEFT JOIN accounts_person person ON person.id = actor_id",
        **direct,
    )
    named = sorted(change for change in changes if change[1])
    assert named == [("supervisor", "supervisor")] * 6 + [("technician", "technician")] * 12


def test_the_embedded_database_is_closed_to_other_users(tmp_path):
    postgres = EmbeddedPostgres(tmp_path / "data", durable=False)
    with postgres.running():
        for door in (postgres.cluster, postgres.account.socket_folder):
            assert door.stat().st_mode & 0o077 == 0
        listening_address = (postgres.cluster / "postmaster.pid").read_text().splitlines()[5]
        assert listening_address == ""


@pytest.mark.parametrize(
    "variable",
    [
        {"VOLCAL_URL": "lab.example"},
        {"DATABASE_URL": "sqlite:///lab.db"},
        {"DATABASE_URL": "postgres://lab:pass#word@127.0.0.1/lab"},
        {"VOLCAL_SMTP_URL": "mail:587"},
        {"VOLCAL_SMTP_URL": "smtp://localhost:12#34@127.0.0.1"},
        {"VOLCAL_BACKUPS_KEPT": "many"},
        {"VOLCAL_BACKUP_KEY": "a passphrase"},
    ],
)
def test_a_wrong_setting_is_named_before_a_database_is_made(tmp_path, variable):
    refused = volcal(tmp_path, "serve", "--port", "0", **variable)
    assert (refused.returncode, refused.stderr.split()[0]) == (1, *variable)
    assert not (tmp_path / "laboratory/postgres").exists()
