"""Open a laboratory's database for a command: start it, check it, and bring it up to date."""

import os
from collections.abc import Iterator, Set
from contextlib import closing, contextmanager, nullcontext
from importlib import import_module

import django
from django.core.management import call_command
from django.db import OperationalError, connection, connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from ..environment import database_variable
from ..failure import StartupError
from ..locations import data_folder, is_demo
from ..pango import provide_pango
from .backups import write_safety_backup
from .embedded_postgres import EmbeddedPostgres, make_data_folder, try_lock
from .pooling import notice_a_pooler

_PREPARATION_LOCK = 7_301  # any number that no other advisory lock uses
_LABORATORY_TABLE = "accounts_laboratory"


@contextmanager
def sole_server() -> Iterator[None]:
    folder = data_folder()
    make_data_folder(folder)
    (folder / "serve.lock").touch(mode=0o600)
    with (folder / "serve.lock").open() as lock:
        if not try_lock(lock):
            raise StartupError(
                f"VolCal is already serving {folder}. Stop it first, or set VOLCAL_DATA_DIR."
            )
        yield


@contextmanager
def database() -> Iterator[None]:
    """The outside Postgres of DATABASE_URL, or else the embedded one, running."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "volcal_site.settings")
    import_module(os.environ["DJANGO_SETTINGS_MODULE"])  # a wrong setting is refused first
    provide_pango()
    with nullcontext() if database_variable() else EmbeddedPostgres(data_folder()).running():
        yield


@contextmanager
def open_laboratory(*, prepare: bool = True) -> Iterator[None]:
    with database():
        django.setup()
        try:
            connection.ensure_connection()
        except OperationalError as error:
            cause = str(error).strip().splitlines()[0]
            variable = database_variable() or "DATABASE_URL"
            raise StartupError(f"Cannot reach the database. Check {variable}. {cause}") from None
        try:
            notice_a_pooler()
            _keep_samples_apart()
            if prepare:
                prepare_laboratory()
            yield
        finally:
            connections.close_all()


def prepare_laboratory(*, back_up: bool = True) -> None:
    with _one_server_at_a_time():
        executor = MigrationExecutor(connection)
        refuse_later_release(executor.loader.applied_migrations.keys())
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            if back_up and holds_a_laboratory():
                write_safety_backup("upgrade")
            print("Preparing the database ...", flush=True)
            call_command("migrate", verbosity=0, skip_checks=True)
        if is_demo():
            from apps.demo.build import build_unless_present

            build_unless_present()


@contextmanager
def _one_server_at_a_time() -> Iterator[None]:
    """In a transaction on a second connection, since only that holds a lock through a pooler."""
    with closing(connection.get_new_connection(connection.get_connection_params())) as holder:
        with holder.cursor() as cursor:
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_PREPARATION_LOCK])
        yield
        holder.rollback()


def refuse_later_release(applied: Set[tuple[str, str]]) -> None:
    known = MigrationLoader(None)
    if any(
        app in known.migrated_apps and (app, name) not in known.disk_migrations
        for app, name in applied
    ):
        raise StartupError("This data is from a later VolCal than this one. Upgrade to open it.")


def holds_a_laboratory() -> bool:
    return _is_sample() is not None


def holds_other_tables() -> bool:
    ours = {*connection.introspection.django_table_names(), "django_migrations"}
    return not ours.issuperset(connection.introspection.table_names())


def _is_sample() -> bool | None:
    # In SQL, because the tables may be those of an earlier release.
    if _LABORATORY_TABLE not in connection.introspection.table_names():
        return None
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT is_sample FROM {_LABORATORY_TABLE}")
        row = cursor.fetchone()
    return row[0] if row else None


def _keep_samples_apart() -> None:
    is_sample = _is_sample()
    if is_sample is False and is_demo():
        raise StartupError(
            "This database holds a real laboratory, which --demo never opens. "
            "Unset DATABASE_URL, or point it at an empty database."
        )
    if is_sample and not is_demo():
        raise StartupError("This database holds the sample laboratory. Open it with --demo.")
