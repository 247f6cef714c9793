import json
from typing import Any

from django.db import models


class DocumentField(models.Field[Any, Any]):
    """JSON kept as text. Unlike jsonb, that keeps the order of keys and the digits of numbers."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, ensure_ascii=False, allow_nan=False)
