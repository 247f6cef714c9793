"""Data folders that are slow to make. Each is made once for a run, and tests take copies."""

import fcntl
import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from django.db import connection

from tests.processes import volcal
from tests.site import small_laboratory
from volcal_site.database.embedded_postgres import EmbeddedPostgres


def _make_demo(data):
    opened = volcal(data, "unlock", "technician", "--demo")
    assert opened.returncode == 0, opened.stderr


_MAKERS = {
    "demo": _make_demo,
    "small": lambda data: small_laboratory.make(data, waiting=small_laboratory.WAITING),
}


@pytest.fixture(scope="session")
def copy_of(tmp_path_factory, worker_id):
    """`copy_of("small", data)` puts that data folder at `data`. VOLCAL_PREPARED may hold some."""
    base = tmp_path_factory.getbasetemp()
    store = Path(
        os.environ.get("VOLCAL_PREPARED") or (base if worker_id == "master" else base.parent)
    )

    def copy(name, data):
        with (store / f"{name}.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (store / name).exists():
                unfinished = tmp_path_factory.mktemp(name) / "data"
                _MAKERS[name](unfinished)
                subprocess.run(["mv", unfinished, store / name], check=True)
        subprocess.run(["cp", "-aT", store / name, data], check=True)
        return data

    return copy


@pytest.fixture
def demo(copy_of, tmp_path, django_db_setup, django_db_blocker, settings):
    """The ORM and the test client, on a copy of the sample laboratory. Use it in place of `db`."""
    settings.DEMO = True
    postgres = EmbeddedPostgres(copy_of("demo", tmp_path / "data") / "demo", durable=False)
    with postgres.running(), django_db_blocker.unblock(), _connected_to(postgres):
        yield


@contextmanager
def _connected_to(postgres):
    connection.close()
    with pytest.MonkeyPatch.context() as patch:
        for key, setting in postgres.connection_settings().items():
            patch.setitem(connection.settings_dict, key, setting)
        try:
            yield
        finally:
            connection.close()
