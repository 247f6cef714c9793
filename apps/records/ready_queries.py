"""For the few queries that each keystroke makes, where the ORM would cost more than Postgres."""

from typing import Any, TypeVar

from django.db import models

Record = TypeVar("Record", bound=models.Model)


def rows_where(model: type[Record], condition: str, *values: Any) -> list[Record]:
    """`condition` is SQL of our own. Anything from a user goes in `values`."""
    query = f"SELECT * FROM {model._meta.db_table} WHERE {condition}"
    return list(model._default_manager.raw(query, values))
