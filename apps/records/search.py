"""Search for any part of a word, as quickly in a long list as in a short one.

An outside Postgres may lack pg_trgm, so large tables index the array of their trigrams.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db.models import Func, Index, Model, Q, QuerySet, TextField, Value

MAX_SEARCH_WORDS = 8
# A word with more matches than this fills a page soon after the start of any scan.
_FEW = 400


class Trigrams(Func):
    function = "volcal_trigrams"
    arg_joiner = " || ' ' || "
    output_field = ArrayField(TextField())


def sorting_indexes(*columns: str) -> list[Index]:
    """For each column by which a list that grows without end can be sorted."""
    return [Index(fields=[column, "-id"]) for column in columns]


def search_index(name: str, *fields: str) -> GinIndex:
    """For `Meta.indexes`. Its migration has to depend on records' `0003_trigram_function`."""
    return GinIndex(Trigrams(*fields), name=name, fastupdate=False)


def matching(queryset: QuerySet[Any], fields: Sequence[str], words: str) -> QuerySet[Any]:
    """The rows in which each of `words` is part of one of `fields`."""
    for word in words.split()[:MAX_SEARCH_WORDS]:
        rare = _by_ids(queryset.model, fields, word) if len(word) >= 3 else None
        queryset = queryset.filter(_containing(fields, word) if rare is None else rare)
    return queryset


def _containing(fields: Sequence[str], word: str) -> Q:
    return reduce(or_, (Q(**{f"{field}__icontains": word}) for field in fields))


def _by_ids(model: type[Model], fields: Sequence[str], word: str) -> Q | None:
    """The same rows as `_containing`, by their own and related ids. None if they are many."""
    by_relation = defaultdict(list)
    for field in fields:
        relation, _, rest = field.partition("__")
        by_relation[relation if rest else ""].append(rest or field)
    conditions = []
    for relation, names in by_relation.items():
        rows = (
            _related_rows(model, relation, names, word) if relation else _rows(model, names, word)
        )
        ids = None if rows is None else list(rows.order_by().values_list("pk", flat=True)[:_FEW])
        if ids is None or len(ids) == _FEW:
            return None
        conditions.append(Q(**{f"{relation or 'pk'}__in": ids}))
    return reduce(or_, conditions)


def _related_rows(
    model: type[Model], relation: str, fields: list[str], word: str
) -> QuerySet[Any] | None:
    related: Any = model._meta.get_field(relation).related_model
    if not any("__" in field for field in fields):
        return _rows(related, fields, word)
    condition = _by_ids(related, fields, word)
    return None if condition is None else related._base_manager.filter(condition)


def _rows(model: type[Model], fields: list[str], word: str) -> QuerySet[Any]:
    rows = model._base_manager.filter(_containing(fields, word))
    for index in model._meta.indexes:
        trigrams = next(iter(index.expressions), None)
        if isinstance(trigrams, Trigrams) and {*fields} <= {
            source.name for source in trigrams.get_source_expressions()
        }:
            return rows.alias(trigrams=trigrams).filter(trigrams__contains=Trigrams(Value(word)))
    return rows
