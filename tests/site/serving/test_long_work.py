import pytest
from django.urls import get_resolver

from volcal_site.serving import long_work


@pytest.mark.parametrize(
    ("request_line", "is_long"),
    [
        ("POST /sheets/1/save/", False),
        ("GET /sheets/1/", False),
        ("GET /reports/1/report.pdf", False),
        ("GET /reports/?q=export", False),
        ("POST /nowhere/", False),
        ("POST /sheets/1/review/", True),
        ("POST /validation/run/", True),
        ("GET /sheets/1/preview.pdf", True),
        ("GET /portal/reports.zip", True),
        ("GET /reports/?export=xlsx", True),
        ("GET /impact/1/", True),
    ],
)
def test_typing_and_reading_stay_and_long_work_is_handed_over(request_line, is_long):
    method, _, target = request_line.partition(" ")
    path, _, query = target.partition("?")
    assert long_work.is_long(method, path, query) == is_long


def test_each_named_route_exists():
    named = long_work.TYPING_ROUTES | long_work.LONG_ROUTES | long_work.STORED_FILE_ROUTES
    assert named - set(get_resolver().reverse_dict) == set()
