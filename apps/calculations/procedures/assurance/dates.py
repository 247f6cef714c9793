import datetime
from typing import Annotated

from pydantic import PlainValidator


def _read_date(raw: object) -> datetime.date:
    try:
        return datetime.date.fromisoformat(raw.strip() if isinstance(raw, str) else "")
    except ValueError:
        raise ValueError("Write the date as year-month-day, as in 2026-04-26.") from None


# pydantic's own date would take a number as seconds since 1970.
Date = Annotated[datetime.date, PlainValidator(_read_date)]
