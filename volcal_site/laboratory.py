"""Open a laboratory's database for a command: start it, check it, and bring it up to date."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import django
from django.core.management import call_command
from django.db import OperationalError, connection, connections

from .embedded_postgres import EmbeddedPostgres
from .failure import StartupError
from .locations import data_folder, is_demo

_PREPARATION_LOCK = 7_301  # any number that no other advisory lock uses


@contextmanager
def database() -> Iterator[None]:
    """The outside Postgres of DATABASE_URL, or else the embedded one, running."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "volcal_site.settings")
    outside = bool(os.environ.get("DATABASE_URL"))
    with nullcontext() if outside else EmbeddedPostgres(data_folder()).running():
        yield


@contextmanager
def open_laboratory(*, prepare: bool = True) -> Iterator[None]:
    with database():
        django.setup()
        try:
            connection.ensure_connection()
        except OperationalError as error:
            cause = str(error).strip().splitlines()[0]
            raise StartupError(f"Cannot reach the database. Check DATABASE_URL. {cause}") from None
        try:
            if prepare:
                _prepare()
            yield
        finally:
            connections.close_all()


def _prepare() -> None:
    with connection.cursor() as cursor:
        # Several servers may start at once against one database.
        cursor.execute("SELECT pg_advisory_lock(%s)", [_PREPARATION_LOCK])
        _keep_samples_apart()
        _migrate()
        if is_demo():
            from apps.demo.build import build_unless_present

            build_unless_present()
        cursor.execute("SELECT pg_advisory_unlock(%s)", [_PREPARATION_LOCK])


def _migrate() -> None:
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        print("Preparing the database ...", flush=True)
        call_command("migrate", verbosity=0)


def _keep_samples_apart() -> None:
    from apps.accounts.models import Laboratory

    if Laboratory._meta.db_table not in connection.introspection.table_names():
        return
    is_sample = Laboratory.objects.values_list("is_sample", flat=True).first()
    if is_sample is False and is_demo():
        raise StartupError(
            "This database holds a real laboratory, which --demo never opens. "
            "Unset DATABASE_URL, or point it at an empty database."
        )
    if is_sample and not is_demo():
        raise StartupError("This database holds the sample laboratory. Open it with --demo.")
