import csv
import io
from pathlib import Path

from django.conf import settings

from apps.accounts.models import Customer
from apps.assurance.models import ChartValue, ControlChart, EarlierResult
from apps.exchange.importing import Import
from apps.exchange.kind import import_kinds
from apps.exchange.table import Options
from apps.instruments.models import Item
from apps.records.access import Request
from apps.standards.models import Certificate

KINDS = ["customers", "items", "standards", "results", "check-standards"]


def sample(kind):
    return (settings.BASE_DIR / "examples" / "import" / f"{kind}.csv").read_bytes()


def kept(name):
    return (Path(__file__).parent / "files" / name).read_bytes()


def sample_rows(kind):
    return list(csv.reader(io.StringIO(sample(kind).decode())))


def run(lab, kind, content, *, save=True, **options):
    request = Request()
    request.user, request.laboratory = lab.supervisor, lab.laboratory
    content = content.encode() if isinstance(content, str) else content
    work = Import(import_kinds()[kind], content, Options(**options), request)
    work.progress = list(work.steps(save=save))
    return work


def causes(work):
    return " ".join([str(work.question or ""), work.refusal, *map(str, work.faults)]).strip()


def prepare(lab, kind):
    """Import what the sample of `kind` builds on."""
    needs = {"customers": 0, "items": 1, "standards": 0}.get(kind, 2)
    for earlier in KINDS[:needs]:
        assert causes(run(lab, earlier, sample(earlier))) == ""
    if kind == "check-standards":
        ControlChart.objects.create(
            name="Litre flasks",
            check_standard=Item.objects.get(serial="CHK-7"),
            procedure="balance-one-point",
            unit="mL",
            smallest="1 L",
            largest="1 L",
        )


def records(kind):
    rows = {
        "customers": Customer.objects.filter(notes="Sample data").values_list(
            "name", "contact", "email", "phone", "address"
        ),
        "items": Item.objects.values_list(
            *("customer__name", "kind", "serial", "nominal", "basis", "expansion"),
            *("reference_temperature", "tolerance", "division", "interval_months"),
        ),
        "standards": Certificate.objects.filter(standard__code__startswith="IMP").values_list(
            *("standard__code", "standard__kind", "standard__weight_set__name"),
            *("number", "date", "due", "values"),
        ),
        "results": EarlierResult.objects.values_list(
            "item__serial", "date", "value", "expanded_uncertainty", "laboratory", "reference"
        ),
        "check-standards": ChartValue.objects.values_list("chart__name", "date", "value"),
    }
    return list(rows[kind].order_by("id"))
