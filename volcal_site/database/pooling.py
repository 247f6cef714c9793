"""Working behind a pooler such as PgBouncer, where only a transaction keeps its connection."""

from django.db import connection

from ..environment import database_variable, outside_database


def is_pooled() -> bool:
    """A pooler greets a client with a made-up process id, which Postgres then contradicts."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_backend_pid()")
        return bool(cursor.fetchone()[0] != connection.connection.get_backend_pid())


def notice_a_pooler() -> None:
    if database_variable() and is_pooled():
        connection.settings_dict["DISABLE_SERVER_SIDE_CURSORS"] = True


def go_through_the_pooler() -> None:
    """For a web worker, before its first query. All else keeps the direct connection."""
    if database_variable() not in (None, "DATABASE_URL"):
        connection.settings_dict.update(
            outside_database("DATABASE_URL"),
            CONN_MAX_AGE=connection.settings_dict["CONN_MAX_AGE"],
            CONN_HEALTH_CHECKS=True,
            DISABLE_SERVER_SIDE_CURSORS=True,
        )
