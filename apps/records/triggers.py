"""Rules that Postgres itself keeps, so that bulk updates and raw SQL cannot go round them."""

from collections.abc import Sequence

import pgtrigger


def history(
    *, under: tuple[str, str] | None = None, ignore: Sequence[str] = (), hide: Sequence[str] = ()
) -> pgtrigger.Trigger:
    """Record each change of a row in the history.

    `under` is the table and the column of the record on whose history page the change shows.
    Columns in `ignore` are left out. Those in `hide` are recorded as changed, without values.
    """
    table, column = (f"'{under[0]}'", under[1]) if under else ("TG_TABLE_NAME", "id")
    return pgtrigger.Trigger(
        name="history",
        when=pgtrigger.After,
        operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
        func=(
            "PERFORM volcal_record_change(TG_OP, TG_TABLE_NAME, to_jsonb(OLD), to_jsonb(NEW), "
            f"{table}, '{column}', '{{{','.join(ignore)}}}', '{{{','.join(hide)}}}'); RETURN NULL;"
        ),
    )


def frozen() -> list[pgtrigger.Trigger]:
    """Rows can be added, and never changed or removed."""
    return [
        pgtrigger.Protect(name="frozen", operation=pgtrigger.Update | pgtrigger.Delete),
        no_truncate(),
    ]


def no_truncate() -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="no_truncate",
        when=pgtrigger.Before,
        operation=pgtrigger.Truncate,
        level=pgtrigger.Statement,
        func="RAISE EXCEPTION 'Cannot truncate the % table', TG_TABLE_NAME;",
    )


def tracked(
    *, under: tuple[str, str] | None = None, ignore: Sequence[str] = (), hide: Sequence[str] = ()
) -> list[pgtrigger.Trigger]:
    """`history`, and no TRUNCATE, which would remove rows without a trace."""
    return [history(under=under, ignore=ignore, hide=hide), no_truncate()]
