"""A scope with its accreditation mark, an amended report and a withdrawn one."""

import io

from PIL import Image, ImageDraw

from apps.instruments.models import Item, Job
from apps.records.files import stored_file
from apps.records.history import acting_as
from apps.records.models import StoredFile
from apps.reports.corrections import start_amendment, submit_amendment
from apps.reports.models import Capability, ItemReporting, ReportSettings

from ..sample_lab import SampleLab


def _drawing(name: str, size: tuple[int, int], ground: str, *lines: str) -> StoredFile:
    picture = Image.new("RGB", size, ground)
    pen, (width, height) = ImageDraw.Draw(picture), size
    pen.rounded_rectangle((8, 8, width - 8, height - 8), 24, outline="#103d59", width=8)
    centre, text = (width / 2, height / 2), "\n".join(lines)
    pen.text(centre, text, "#103d59", anchor="mm", align="center", font_size=44, spacing=12)
    written = io.BytesIO()
    picture.save(written, "PNG")
    file = stored_file(name, "image/png", written.getvalue())
    file.save()
    return file


def add_scope(lab: SampleLab) -> None:
    ReportSettings(
        country="US",
        accreditation="A sample statement of accreditation: no body has accredited this "
        "fictitious laboratory.",
        mark=_drawing("sample-mark.png", (360, 200), "white", "SAMPLE", "MARK"),
    ).save()
    for procedure, lowest, highest, fixed, relative in (
        ("balance-one-point", "1 mL", "100 mL", "0.002 mL", ""),
        ("balance-one-point", "100 mL", "5 L", "0.010 mL", "0.002 %"),
        # Above the budget of the waiting 500 mL flask, so that its review shows the floor.
        ("balance-two-point", "100 mL", "5 L", "", "0.02 %"),
    ):
        Capability.objects.create(
            procedure=procedure,
            lowest=lowest,
            highest=highest,
            fixed_part=fixed,
            relative_part=relative,
        )


def _photograph(item: Item, job: Job) -> None:
    lines = ("SAMPLE WORKS", f"No. {item.serial}", item.nominal, "A drawing, not a photograph")
    file = _drawing("sample-plate.png", (720, 400), "#dfe3e6", *lines)
    item.photographs.create(job=job, caption="Identification plate (sample)", file=file)


def add_corrections(lab: SampleLab) -> None:
    sheet = lab.example("glassware/sop14-as-printed")
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    glass = {"material": "Soda-lime glass"}
    amended = lab.add_item("flask", "F-2000-18", sheet, **glass, property_number="EI-0457")
    withdrawn = lab.add_item("flask", "F-2000-19", sheet, **glass)
    job = lab.add_job(amended, withdrawn, days_ago=40, shipped=True)
    ItemReporting.objects.create(
        item=amended, appendix=True, supplied=["property_number", "material"]
    )
    _photograph(amended, job)
    draft = lab.draft(sheet, amended, job, picks=picks, days_ago=35)
    right = {"runs.1.empty": draft.entries["runs.1.empty"]}
    slip = {"runs.1.empty": f"{float(right['runs.1.empty']) + 0.09:.3f}"}
    first = lab.issue(lab.retype(draft, slip))
    reason = "Sample amendment: the empty weighing of run 2 was copied wrongly from the balance."
    second = lab.amend(first, reason, right)
    reason = "Sample amendment: two digits of the property number were swapped."
    with acting_as(lab.technician):
        Item.objects.filter(pk=amended.pk).update(property_number="EI-0475")
        submit_amendment(start_amendment(second, lab.technician, reason), lab.technician)
    report = lab.issue(lab.draft(sheet, withdrawn, job, picks=picks, days_ago=34))
    lab.withdraw(report, "Sample withdrawal: the flask was found to be cracked after the test.")


SAMPLES = [(5, add_scope), (12, add_corrections)]
