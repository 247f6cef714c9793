import pytest


@pytest.fixture
def quick_pdfs(monkeypatch):
    """For tests that issue several reports and read none: typesetting is most of the cost."""
    monkeypatch.setattr(
        "apps.reports.approval._documents",
        lambda content, key: (f"%PDF {content['number']}".encode(), b""),
    )
