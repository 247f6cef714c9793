import calendar
import datetime


def add_months(day: datetime.date, months: int) -> datetime.date:
    """The same day of a later month, or its last: 29 February plus a year is 28 February."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
