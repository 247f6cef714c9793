"""A sorted page of a long list, read from an index."""

from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django_tables2.data import TableQuerysetData


class SortedRows(TableQuerysetData):
    data: Any

    def order_by(self, aliases: Any) -> None:
        """Equal rows keep one order, or a row could be on two pages and another on none."""
        super().order_by(aliases)
        keys = self.data.query.order_by
        if keys and isinstance(keys[0], str) and keys[-1] not in ("id", "-id"):
            self.data = self.data.order_by(*keys, "id" if keys[0].startswith("-") else "-id")

    def __getitem__(self, key: Any) -> Any:
        """No index sorts an outer join, so the rows without the related record are read apart."""
        relation, is_descending = self._optional_relation()
        if not (relation and isinstance(key, slice) and key.stop):
            return super().__getitem__(key)
        first, second = (
            self.data.filter(**{f"{relation}__isnull": absent})
            for absent in (is_descending, not is_descending)
        )
        start, rows = key.start or 0, list(first[key])
        if lacking := key.stop - start - len(rows):
            skipped = 0 if rows or not start else start - first.count()
            rows += second[skipped : skipped + lacking]
        return rows

    def _optional_relation(self) -> tuple[str, bool]:
        leading = str(next(iter(self.data.query.order_by), ""))
        try:
            field = self.data.model._meta.get_field(leading.lstrip("-").partition("__")[0])
        except FieldDoesNotExist:
            return "", False
        return field.name if field.many_to_one and field.null else "", leading.startswith("-")
