"""What a new laboratory does before its first report, on the home page until that is issued."""

from django.template.loader import render_to_string

from apps.accounts.models import Person
from apps.datasheets.models import DataSheet
from apps.instruments.models import JobItem
from apps.records.access import STAFF, Request, has_role
from apps.standards.models import Certificate

from .models import Report


def first_steps(request: Request, _: None) -> str:
    if not has_role(request.user, STAFF) or Report.objects.exists():
        return ""
    staff = Person.objects.filter(is_active=True, customer=None)
    done = {
        "people": request.laboratory.allow_self_approval or staff.count() > 1,
        "standards": Certificate.objects.exists(),
        "job": JobItem.objects.exists(),
        "sheet": DataSheet.objects.exists(),
    }
    return render_to_string("reports/first_steps.html", {"done": done}, request)
