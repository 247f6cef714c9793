import hashlib
import json
import subprocess
import sys
from urllib.parse import quote

import psycopg2
import pytest

from tests.processes import environment, serving, volcal
from tests.visitor import Visitor
from volcal_site.database.embedded_postgres import EmbeddedPostgres
from volcal_site.locations import PROJECT_ROOT

from .. import small_laboratory
from ..small_laboratory import PASSWORD


@pytest.fixture
def outside(tmp_path):
    """A separately started Postgres, with an owner who is no superuser."""
    postgres = EmbeddedPostgres(tmp_path / "outside", durable=False)
    with postgres.running():
        host = postgres.connection_settings()["HOST"]
        connection = psycopg2.connect(host=host, user="volcal", dbname="postgres")
        connection.autocommit = True
        connection.cursor().execute("CREATE ROLE lab LOGIN")
        connection.cursor().execute("CREATE DATABASE lab OWNER lab")
        connection.close()
        yield {"DATABASE_URL": f"postgres://lab@{quote(host, safe='')}/lab"}


def test_two_servers_share_one_postgres_and_hold_no_state(tmp_path, outside):
    held = small_laboratory.make(tmp_path / "a", waiting=1, **outside)
    _, draft, waiting = held["sheets"]
    with serving(tmp_path / "a", **outside) as one, serving(tmp_path / "b", **outside) as other:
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
    assert {
        path.suffix for name in "ab" for path in (tmp_path / name).rglob("*") if path.is_file()
    } == {".lock"}

    assert volcal(tmp_path / "a", "backup", tmp_path / "b.zip", **outside).returncode == 0
    assert (
        volcal(tmp_path / "a", "restore", tmp_path / "b.zip", "--replace", **outside).returncode
        == 0
    )
    restored = small_laboratory.contents(tmp_path / "a", **outside)
    assert restored["reports"][-1]["pdf"] == hashlib.sha256(downloaded).hexdigest()
    assert (
        "never opens" in volcal(tmp_path / "a", "serve", "--demo", "--port", "0", **outside).stderr
    )

    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    production = environment(tmp_path / "a", VOLCAL_URL="https://calibration.example", **outside)
    checked = subprocess.run(
        command, env=production, cwd=PROJECT_ROOT, capture_output=True, text=True, check=False
    )
    assert "no issues (0 silenced)" in checked.stdout, checked.stderr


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
        {"VOLCAL_SMTP_URL": "mail:587"},
    ],
)
def test_a_wrong_setting_is_named(tmp_path, variable):
    refused = volcal(tmp_path, "serve", "--port", "0", **variable)
    assert (refused.returncode, refused.stderr.split()[0]) == (1, *variable)
