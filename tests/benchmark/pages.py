"""Pages over HTTP: against an empty one, and in a long list against a short one."""

import re

from tests.visitor import Visitor

from .jobs import typing
from .timing import report, side_by_side

EMPTY_PAGE = "/search/"
LISTS = [("technician", f"/{name}/") for name in ("reports", "sheets", "items", "jobs")]
AT_SCALE = [
    ("supervisor", "/"),
    ("technician", "/sheets/"),
    ("technician", "/sheets/?state=draft"),
    ("technician", "/reports/"),
    ("technician", "/items/"),
    ("technician", "/jobs/"),
    ("technician", "/history/"),
    ("technician", "/search/?q=SN791900"),
    ("technician", "/search/?q=flask"),
    ("technician", "/search/?q=nowhere"),
    ("technician", "/sheets/?q=SN791900"),
    ("customer", "/"),
    ("customer", "/reports/"),
    ("customer", "/search/?q=SN791900"),
]


def getting(visitor, path):
    def get():
        assert visitor.get(path).status == 200, path

    return get


def against_an_empty_page(server, known):
    visitor = Visitor(server.url, known["cookies"]["technician"])
    type_a_digit = typing(visitor, known["drafts"].pop(), "runs.0.full", "125.3{}".format, "gal ±")
    empty = getting(visitor, EMPTY_PAGE)
    report(
        "Live recalculation, against an empty page",
        *side_by_side(type_a_digit, empty, 100),
        at_most=3,
    )
    download = getting(visitor, f"/reports/{known['report']}/report.pdf")
    report(
        "Downloading a report, against an empty page",
        *side_by_side(download, empty, 100),
        at_most=2,
    )


def sorted_lists(server, known):
    """Each list that grows with the reports, both ways by each heading that sorts it."""
    for role, path in LISTS:
        page = Visitor(server.url, known["cookies"][role]).get(path).content.decode()
        columns = dict.fromkeys(re.findall(r"\?sort=-?(\w+)", page))
        assert columns, path
        yield from ((role, f"{path}?sort={way}{name}") for name in columns for way in ("", "-"))


def at_scale(large, small, known):
    print("With 100,000 reports, against 10,000:")
    for role, path in [*AT_SCALE, *sorted_lists(small, known)]:
        pair = (
            getting(Visitor(server.url, known["cookies"][role]), path) for server in (large, small)
        )
        report(f"  {role}: {path}", *side_by_side(*pair, 25), at_most=1.5)
