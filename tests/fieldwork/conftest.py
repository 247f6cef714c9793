import pytest

from apps.demo.samples.fieldwork import MEASURE
from apps.fieldwork.models import Tolerance
from apps.fieldwork.tolerances import entries_of


@pytest.fixture
def dispenser(lab):
    lab.add_standard("prover", "FM-5", MEASURE, nominal="5 gal")
    return lab.add_item("dispenser", "D-1", nominal="12 gal/min")


@pytest.fixture
def dispenser_test(lab, dispenser):
    """Makes a complete draft, judged by the tolerance of 1977."""

    def draft(readings=(-0.5, -0.7, -1.4), item=dispenser, job=None, days_ago=2, **more):
        document = lab.example("field/dispenser-complete")
        del document["tolerances"]
        entries = entries_of(Tolerance.objects.get(shipped_as="dispenser-1977"), "maintenance")
        entries |= {f"runs.{i}.scale_reading": str(reading) for i, reading in enumerate(readings)}
        entries |= {"instrument.rated_flow": item.nominal} | more
        picks = {"prover": "FM-5"}
        return lab.draft(document, item, job, picks=picks, entries=entries, days_ago=days_ago)

    return draft
