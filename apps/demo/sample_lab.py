"""Makes sample records through the same functions that the pages call. Tests use it too."""

import datetime
from collections.abc import Mapping
from typing import Any

from apps.accounts.models import Customer, Laboratory, Person
from apps.datasheets import workflow
from apps.datasheets.binding import PICK
from apps.datasheets.drafts import Save, save_draft, start_sheet
from apps.datasheets.evaluation import evaluate
from apps.datasheets.from_sheet import entries_from_sheet
from apps.datasheets.layout import sheet_forms
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.records.access import Role
from apps.records.examples import load_example
from apps.records.history import acting_as
from apps.reports import corrections
from apps.reports.approval import approve, approve_amendment
from apps.reports.models import Report
from apps.standards.models import Certificate, Standard

YEARS_OF_CERTIFICATES = 3


class SampleLab:
    def __init__(self, *, is_sample: bool = True) -> None:
        self.laboratory = Laboratory.objects.create(
            name="Sample Volume Laboratory",
            address="1 Example Road\nSampletown, Fictitious State 00000",
            time_zone="America/New_York",
            report_prefix="S-",
            is_sample=is_sample,
        )
        self.today = self.laboratory.today()
        self.customer = self.add_customer("Example Instruments Ltd")
        self.technician = self._person(Role.TECHNICIAN, "Metrologist")
        self.supervisor = self._person(Role.SUPERVISOR, "Laboratory manager")
        self.administrator = self._person(Role.ADMINISTRATOR, "")
        self.customer_login = self._person(Role.CUSTOMER, "", self.customer)

    def _person(self, role: Role, title: str, customer: Customer | None = None) -> Person:
        return Person.objects.create_user(
            role.value,
            name=f"Sample {role.label}",
            title=title,
            email=f"{role.value}@laboratory.example",
            roles=[role],
            customer=customer,
        )

    def days_ago(self, days: int) -> datetime.date:
        return self.today - datetime.timedelta(days)

    def add_customer(self, name: str) -> Customer:
        details = {"address": "2 Specimen Street\nSampletown", "notes": "A fictitious customer."}
        return Customer.objects.get_or_create(name=f"{name} (sample)", defaults=details)[0]

    def add_item(
        self, kind: str, serial: str, sheet: Mapping[str, Any] | None = None, **fields: Any
    ) -> Item:
        """An item, with the values of `sheet`'s instrument. `customer=None` makes it our own."""
        stated = (sheet or {}).get("instrument", {})
        copied = ("basis", "expansion", "reference_temperature", "division", "tolerance")
        values = {"customer": self.customer, "maker": "Sample Works"}
        values |= {"nominal": stated.get("nominal_volume", "")}
        values |= {name: stated[name] for name in copied if name in stated}
        return Item.objects.create(kind=kind, serial=serial, **values | fields)

    def add_job(self, *items: Item, days_ago: int = 10, shipped: bool = False) -> Job:
        count = Job.objects.count() + 1
        job = Job.objects.create(
            test_number=f"T-{1000 + count}",
            customer=items[0].customer,
            purchase_order=f"PO-{4400 + count}" if items[0].customer else "",
            received=self.days_ago(days_ago),
            shipped=self.days_ago(max(days_ago - 9, 0)) if shipped else None,
        )
        job.items.add(*items, through_defaults={"condition": "Clean and undamaged"})
        return job

    def add_standard(
        self, kind: str, code: str, values: Mapping[str, str], *, due_in: int = 200, **fields: Any
    ) -> Standard:
        """A standard with a certificate of `values` for each of the last years."""
        standard = Standard.objects.create(
            kind=kind, code=code, **{"maker": "Sample Works"} | fields
        )
        dates = (
            self.days_ago(365 * (years + 1) - due_in) for years in range(YEARS_OF_CERTIFICATES)
        )
        Certificate.objects.bulk_create(
            Certificate(
                standard=standard,
                number=f"SAMPLE-{code}-{date.year}",
                issuer="Sample Reference Laboratory",
                date=date,
                due=date + datetime.timedelta(365),
                values=dict(values),
            )
            for date in dates
        )
        return standard

    def bench_picks(self, balance: str = "B-5") -> dict[str, str]:
        """The usual balance, thermometers, barometer and hygrometer, for `draft`."""
        return {
            "balance": balance,
            "water_thermometer": "T-1",
            "air_thermometer": "T-2",
            "barometer": "P-1",
            "hygrometer": "H-1",
        }

    @staticmethod
    def example(name: str) -> dict[str, Any]:
        return dict(load_example(name)["sheet"])

    def draft(
        self,
        sheet: dict[str, Any],
        item: Item,
        job: Job | None = None,
        *,
        picks: Mapping[str, str] | None = None,
        days_ago: int = 2,
        entries: Mapping[str, str] | None = None,
    ) -> DataSheet:
        """A draft of a sheet document. `picks` maps a slot to a standard's ID."""
        typed = entries_from_sheet(sheet_forms()[sheet["procedure"]], sheet)
        typed["_date"] = self.days_ago(days_ago).isoformat()
        for slot, code in (picks or {}).items():
            typed[PICK + slot] = str(Standard.objects.get(code=code).pk)
        with acting_as(self.technician):
            return start_sheet(
                sheet["procedure"], item, job, self.technician, typed | dict(entries or {})
            )

    def retype(self, sheet: DataSheet, entries: Mapping[str, str]) -> DataSheet:
        with acting_as(self.technician):
            typed = Save(sheet.entries | dict(entries), sheet.version)
            return save_draft(sheet, self.technician, typed)

    def submit(
        self, sheet: DataSheet, reason: str = "Sample data, as its source gives it."
    ) -> DataSheet:
        reasons = dict.fromkeys(workflow.warnings_by_code(evaluate(sheet, self.today)), reason)
        with acting_as(self.technician):
            return workflow.submit(sheet, self.technician, sheet.version, reasons)

    def issue(self, *sheets: DataSheet) -> Report:
        waiting = [self.submit(sheet) if sheet.is_draft else sheet for sheet in sheets]
        with acting_as(self.supervisor):
            return approve({sheet.pk: sheet.version for sheet in waiting}, self.supervisor)

    def amend(
        self, report: Report, reason: str, entries: Mapping[str, str] | None = None
    ) -> Report:
        """Issue an amendment. With `entries`, even none, its first sheet is a corrected copy."""
        chosen = [] if entries is None else [report.content["parts"][0]["sheet_id"]]
        with acting_as(self.technician):
            amendment = corrections.start_amendment(report, self.technician, reason, chosen)
            for copy in amendment.corrected_sheets().values():
                self.submit(self.retype(copy, entries or {}))
            if not chosen:
                corrections.submit_amendment(amendment, self.technician)
        versions = {sheet.pk: sheet.version for sheet in amendment.corrected_sheets().values()}
        with acting_as(self.supervisor):
            return approve_amendment(amendment, versions, self.supervisor)

    def withdraw(self, report: Report, reason: str) -> Report:
        with acting_as(self.supervisor):
            return corrections.withdraw(report, self.supervisor, reason)
