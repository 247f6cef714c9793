from apps.records.files import stored_file
from apps.reports.corrections import start_amendment
from apps.reports.keys import current_key
from apps.reports.models import Capability, ReportSettings
from tests.records.pictures import png

from ..rule import ADMINISTRATORS, BENCH, EVERYONE, OWNER, SIGNED_IN, STAFF, SUPERVISORS

RULES = {
    "review": SUPERVISORS,
    "report-preview": SUPERVISORS,
    "reports": SIGNED_IN,
    "report": STAFF | OWNER,
    "report-pdf": STAFF | OWNER,
    "report-xml": STAFF | OWNER,
    "report-label": STAFF,
    "report-amend": BENCH,
    "report-withdraw": SUPERVISORS,
    "amendment": STAFF,
    "amendment-step": BENCH,
    "amendment-review": SUPERVISORS,
    "amendment-preview": SUPERVISORS,
    "report-verify": EVERYONE,
    "signing-certificate": EVERYONE,
    "report-settings": STAFF,
    "report-settings-edit": ADMINISTRATORS,
    "accreditation-mark": STAFF,
    "signing-key": ADMINISTRATORS,
    "capability-add": ADMINISTRATORS,
    "capability-edit": ADMINISTRATORS,
    "capability-remove": ADMINISTRATORS,
    "report-options": STAFF,
}


def arguments(world):
    mark = stored_file("mark.png", "image/png", png())
    mark.save()
    ReportSettings(mark=mark).save()
    line = Capability.objects.create(
        procedure=world.draft.procedure, lowest="1 mL", highest="5 L", fixed_part="0.001 mL"
    )
    return {
        "report_id": world.report.pk,
        "review:datasheet_id": world.submitted.pk,
        "report-preview:datasheet_id": world.submitted.pk,
        "amendment_id": start_amendment(world.report, world.lab.technician, "A slip").pk,
        "report-verify:token": world.report.token,
        "fingerprint": current_key().fingerprint,
        "capability_id": line.pk,
        "report-options:item_id": world.report.item_id,
    }
