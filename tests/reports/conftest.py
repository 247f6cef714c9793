import pytest

from apps.reports.content import report_content
from apps.standards.models import Standard

PASSWORD = "a long bench password"


def content_of(draft, lab):
    """What the draft's report would hold, without the cost of issuing it."""
    return report_content([lab.submit(draft)], lab.supervisor, "(not issued)", lab.today)


@pytest.fixture
def supervisor(lab, client_of):
    """The supervisor's browser. Their password is `PASSWORD`."""
    lab.supervisor.set_password(PASSWORD)
    lab.supervisor.save()
    return client_of(lab.supervisor)


@pytest.fixture
def own_sheet(lab):
    """A draft of the SOP 14 example, for a flask that is the laboratory's standard F-2."""
    document = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "own", document, customer=None)
    Standard.objects.create(kind="prover", code="F-2", nominal="2 L", item=flask)
    return lab.draft(document, flask)
