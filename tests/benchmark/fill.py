"""A laboratory with a few real reports, multiplied in SQL."""

import hashlib
import itertools

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.test import Client

from apps.accounts.models import Customer, Person
from apps.datasheets.models import DataSheet, StandardUse
from apps.demo.sample_lab import SampleLab
from apps.demo.samples import pipettes
from apps.demo.samples.equipment import add_equipment
from apps.instruments.models import Item, Job, JobItem
from apps.reports.models import Report, ReportPart

from .calculation import five_run_sheet

PASSWORD = "a long bench password"
PEOPLE = 50
REPORTS_A_DAY = 14  # so that 100,000 are twenty years of work
FIRST_COPY = 1_000_000  # ids from here on are the copies'
STAND_IN_PDF = b"%PDF-1.7 " + bytes(1000)


def start():
    """The real records. Returns what the measurements need of them."""
    lab = SampleLab(is_sample=False)
    add_equipment(lab)
    flask_sheet = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "321", flask_sheet)
    job = lab.add_job(flask)
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    report = lab.issue(lab.draft(flask_sheet, flask, job, picks=picks))
    prover = lab.add_item("prover", "21", five_run_sheet())
    drafts = [lab.draft(five_run_sheet(), prover, picks=lab.bench_picks()) for _ in range(PEOPLE)]
    serials = itertools.count()

    def job_of(count):
        flasks = [lab.add_item("flask", f"W{next(serials)}", flask_sheet) for _ in range(count)]
        job = lab.add_job(*flasks)
        return [lab.draft(flask_sheet, flask, job, picks=picks) for flask in flasks]

    def waiting_job(count):
        return [lab.submit(sheet) for sheet in job_of(count)][-1].job_id

    jobs = {
        "flask": _typed(job_of(1)[0]),
        "table": list(map(_typed, job_of(50))),
        "pipette": _typed(_twelve_channels(lab)),
        "job_of_24": waiting_job(24),
        "single_jobs": [waiting_job(1) for _ in range(6)],
    }
    _copy(Customer, lab.customer.pk, 0, 1, name="'Sample customer 0'")
    Person.objects.filter(pk=lab.customer_login.pk).update(customer=FIRST_COPY)
    Person.objects.update(password=make_password(PASSWORD))
    lab.technician.refresh_from_db()  # or its new sessions would be for the old password
    return lab, jobs | {
        "report": report.pk,
        "drafts": list(map(_typed, drafts)),
        "cookies": {person.username: _cookies(person) for person in Person.objects.all()},
    }


def _typed(sheet):
    return sheet.pk, sheet.version, sheet.entries


def _twelve_channels(lab):
    lab.add_standard("balance", pipettes.BALANCE, {"expanded_uncertainty": "0.03 mg", "k": "2"})
    sheet = pipettes.begun_sheet(lab, pipettes.add_pipette(lab, "M12", "300 µL", channels=12), None)
    readings = pipettes.simulated_readings(sheet.entries)
    assert len(readings) == 360
    return lab.retype(sheet, readings)


def _cookies(person):
    client = Client()
    client.force_login(person)
    name = settings.SESSION_COOKIE_NAME
    return {name: client.cookies[name].value, settings.CSRF_COOKIE_NAME: "x" * 32}


@transaction.atomic
def grow(first, last):
    """Add copies `first` to `last` of the flask's report.

    Each has its own sheet and standards. Two share a job, four an item, and 200 a customer,
    whose work is spread through the range. Half the items have an agreed interval.
    A copy's PDF is a stand-in of 1 kB.
    """
    report = Report.objects.light().order_by("id").first()
    part = report.parts.get()
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")

    def owner(number):
        return f"{FIRST_COPY} + {first // 200} + ({number}) / 4 % {(last - first) // 200}"

    key = '"sheet_id": '
    own, job, item = (f"{FIRST_COPY} + n / {share}" for share in (1, 2, 4))
    _copy(
        Customer,
        report.customer_id,
        max(first // 200, 1),
        last // 200,
        name="'Sample customer ' || n",
    )
    _copy(
        Item,
        report.item_id,
        first // 4,
        last // 4,
        serial="'SN' || (n * 7919 % 1000003)",
        customer_id=owner("n * 4"),
        interval_months="CASE WHEN n % 2 = 0 THEN 12 END",
    )
    numbers = {
        "test_number": "'J-' || n",
        "purchase_order": "'PO' || (n * 104729 % 9999991)",
        "shipped": "received",
    }
    _copy(Job, report.job_id, first // 2, last // 2, customer_id=owner("n * 2"), **numbers)
    _copy(JobItem, report.job.lines.get().pk, first // 2, last // 2, job_id=own, item_id=job)
    _copy(DataSheet, part.sheet_id, first, last, item_id=item, job_id=job)
    for place, use in enumerate(part.sheet.standard_uses.all()):
        _copy(StandardUse, use.pk, first, last, id=f"{FIRST_COPY} + n * 10 + {place}", sheet_id=own)
    _copy(
        Report,
        report.pk,
        first,
        last,
        number="'C-' || n",
        series="'C-'",
        sequence="n",
        test_date=f"test_date - (n / {REPORTS_A_DAY})::integer",
        token="gen_random_uuid()",
        item_id=item,
        job_id=job,
        customer_id=owner("n"),
        customer_name=f"'Sample customer ' || ({owner('n')} - {FIRST_COPY})",
        item_name="'Flask, 2000 mL, no. SN' || (n / 4 * 7919 % 1000003)",
        job_references="'J-' || n / 2 || ' / PO' || (n / 2 * 104729 % 9999991)",
        content=f"replace(content, '{key}{part.sheet_id},', '{key}' || {own} || ',')",
        pdf=f"decode('{STAND_IN_PDF.hex()}', 'hex')",
        sha256=f"'{hashlib.sha256(STAND_IN_PDF).hexdigest()}'",
        xml="''::bytea",
    )
    _copy(ReportPart, part.pk, first, last, report_id=own, sheet_id=own)


def _copy(model, source, first, last, **changed):
    changed = {"id": f"{FIRST_COPY} + n"} | changed
    columns = [field.column for field in model._meta.concrete_fields]
    names = ", ".join(f'"{column}"' for column in columns)
    values = ", ".join(changed.get(column, f'"{column}"') for column in columns)
    table = model._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({names}) SELECT {values} FROM {table},"
            f" generate_series({first}::bigint, {last - 1}) n WHERE id = {source}"
        )
