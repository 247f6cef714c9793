from apps.records.files import stored_file
from tests.records.pictures import png

from ..rule import STAFF

RULES = {"item-offers": STAFF} | dict.fromkeys(
    [
        *("items", "item", "item-add", "item-edit"),
        *("photograph", "photograph-add", "photograph-edit"),
        *("jobs", "job", "job-add", "job-edit", "job-summary"),
        *("job-item-add", "job-item-edit", "job-item-remove"),
    ],
    STAFF,
)


def arguments(world):
    item, job = world.report.item, world.report.job
    file = stored_file("plate.png", "image/png", png())
    file.save()
    return {
        "item_id": item.pk,
        "job_id": job.pk,
        "jobitem_id": job.lines.get().pk,
        "photograph_id": item.photographs.create(caption="Plate", file=file).pk,
    }
