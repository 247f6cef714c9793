"""Reports with a real outcome and no real PDF, for tests that need many of them."""

from django.utils import timezone

from apps.calculations.engine import calculate
from apps.datasheets.models import DataSheet
from apps.reports.models import Report, Withdrawal


def part(sheet, stage=""):
    return {"sheet": sheet, "outcome": calculate(sheet), "stage": stage}


def store(lab, item, *parts, days_ago=2, replaces=None, **fields):
    count, day = Report.objects.count() + 1, lab.days_ago(days_ago)
    values = {
        "number": f"N-{count}",
        "sequence": replaces.sequence if replaces else count,
        "revision": replaces.revision + 1 if replaces else 0,
        "customer": item.customer,
        "item_name": str(item),
        "headline": f"Result {count}",
        "issued_at": timezone.now(),
        "content": {
            "number": f"N-{count}",
            "laboratory": {"name": lab.laboratory.name},
            "issued": str(day),
            "parts": [p | {"test_date": str(day)} for p in parts],
        },
        "pdf": b"",
    }
    report = Report.objects.create(
        item=item, approved_by=lab.supervisor, test_date=day, replaces=replaces, **values | fields
    )
    for position, one in enumerate(parts):
        sheet = DataSheet.objects.create(procedure=one["sheet"]["procedure"], item=item)
        report.parts.create(position=position, sheet=sheet)
    return report


def withdrawn(lab, report):
    Withdrawal.objects.create(report=report, person=lab.supervisor, reason="A leak")
    return report
