"""A Postgres as a host would run it, with TLS only, and Debian's PgBouncer in front of it."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import psycopg2

from tests.certificates import loopback_certificate
from tests.processes import soon
from volcal_site.database.postgres_account import PostgresAccount

PASSWORD = "12#a/b?c@d"


@dataclass
class Outside:
    port: int
    pooler_port: int
    certificate: Path

    def direct(self, database, mode="verify-full"):
        options = f"sslmode={mode}&sslrootcert={self.certificate}&application_name=lab"
        return f"{self._address(self.port, database)}?{options}"

    def pooled(self, database):
        return self._address(self.pooler_port, database)

    def new_database(self, name):
        with closing(psycopg2.connect(self.direct("postgres"))) as connection:
            connection.autocommit = True
            connection.cursor().execute(f"CREATE DATABASE {name}")
        return name

    def _address(self, port, database):
        return f"postgres://lab:{quote(PASSWORD, safe='')}@127.0.0.1:{port}/{database}"


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def _answers(url):
    try:
        psycopg2.connect(url).close()
    except psycopg2.OperationalError:
        return False
    return True


@contextmanager
def _running(account, *command):
    with subprocess.Popen(command, cwd=account.cluster, **account.process_options()) as process:
        try:
            yield
        finally:
            process.terminate()


@contextmanager
def hosted_postgres():
    """Its role `lab` is no superuser."""
    pgbouncer = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
    assert pgbouncer, "PgBouncer is missing: run scripts/setup --dev."
    with tempfile.TemporaryDirectory(prefix="volcal-outside-") as name:
        Path(name).chmod(0o711)
        account = PostgresAccount(Path(name))
        folder, programs = account.cluster, account.programs
        account.make_private(folder)
        quietly = {"cwd": folder, "check": True, "capture_output": True, "text": True}
        quietly |= account.process_options()
        initdb = ["-U", "host", "--no-sync", "-E", "UTF8", "--locale=C", "-D", folder]
        subprocess.run([programs / "initdb", *initdb], **quietly)
        role = f"CREATE ROLE lab LOGIN CREATEDB PASSWORD '{PASSWORD}'"
        single = [programs / "postgres", "--single", "-F", "-D", folder, "postgres"]
        subprocess.run(single, input=role, **quietly)

        outside = Outside(_free_port(), _free_port(), loopback_certificate(folder / "tls.pem"))
        _configure(folder, outside)
        if account.user:
            for file in folder.iterdir():
                os.chown(file, account.user.pw_uid, account.user.pw_gid)
        with _running(account, programs / "postgres", "-D", folder):
            soon(lambda: _answers(outside.direct("postgres")))
            assert not _answers(outside.direct("postgres", mode="disable"))
            with _running(account, pgbouncer, "--quiet", "pgbouncer.ini"):
                soon(lambda: _answers(outside.pooled("postgres")))
                yield outside


def _configure(folder, outside):
    files = {
        "pg_hba.conf": ["hostssl all lab 127.0.0.1/32 scram-sha-256"],
        "postgresql.auto.conf": [
            "listen_addresses = '127.0.0.1'",
            f"port = {outside.port}",
            "unix_socket_directories = ''",
            "ssl = on",
            "ssl_cert_file = 'tls.pem'",
            "ssl_key_file = 'tls.pem'",
            "fsync = off",
        ],
        "users.txt": [f'"lab" "{PASSWORD}"'],
        "pgbouncer.ini": [
            "[databases]",
            f"* = host=127.0.0.1 port={outside.port}",
            "[pgbouncer]",
            "listen_addr = 127.0.0.1",
            f"listen_port = {outside.pooler_port}",
            "unix_socket_dir =",
            "auth_type = scram-sha-256",
            "auth_file = users.txt",
            "server_tls_sslmode = require",
            "pool_mode = transaction",
            "server_round_robin = 1",  # so that no client meets the same connection twice running
        ],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join([*lines, ""]))
