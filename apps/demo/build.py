from django.db import transaction

from apps.accounts.models import Laboratory
from apps.records.discovery import declared_in

from . import samples
from .sample_lab import SampleLab


def build_unless_present() -> None:
    if not Laboratory.objects.exists():
        print("Filling the sample laboratory ...", flush=True)
        build()


@transaction.atomic
def build() -> SampleLab:
    lab = SampleLab()
    for _, add_samples in sorted(declared_in(samples, "SAMPLES"), key=lambda pair: pair[0]):
        add_samples(lab)
    return lab
