"""Pages over HTTP: against an empty one, and in a long list against a short one."""

import itertools
import json

from tests.visitor import Visitor

from .timing import report, side_by_side

EMPTY_PAGE = "/search/"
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
    sheet, version, entries = known["drafts"].pop()
    digits = itertools.count()

    def type_a_digit():
        nonlocal version
        typed = entries | {"runs.0.full": f"125.3{next(digits) % 10}"}
        answer = json.loads(visitor.save(sheet, typed, version).content)
        assert "gal ±" in answer["panel"]
        version = answer["version"]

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


def at_scale(large, small, known):
    print("With 100,000 reports, against 10,000:")
    for role, path in AT_SCALE:
        pair = (
            getting(Visitor(server.url, known["cookies"][role]), path) for server in (large, small)
        )
        report(f"  {role}: {path}", *side_by_side(*pair, 25), at_most=1.5)
