import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse

WCAG_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}


def faults_of(page):
    """Violations of WCAG AA, and whether the page is wider than its window."""
    violations = Axe().run(page, options=WCAG_AA).response["violations"]
    faults = [f"{one['id']}: {one['nodes'][0]['html'][:120]}" for one in violations]
    is_too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return faults + ["too wide"] * is_too_wide


@pytest.mark.parametrize("width", [1400, 820])
def test_the_daily_pages_meet_wcag_aa(browse, lab, flask_sheet, width):
    document = lab.example("glassware/room-too-warm")
    waiting = lab.submit(lab.draft(document, flask_sheet.item))
    report = lab.issue(lab.draft(document, flask_sheet.item))
    days = {
        lab.supervisor: [
            "/",
            flask_sheet.get_absolute_url(),
            reverse("review", args=[waiting.pk]),
            "/items/add/",
        ],
        lab.customer_login: ["/", report.get_absolute_url()],
    }
    faults = {}
    for person, urls in days.items():
        page = browse(person, viewport={"width": width, "height": 1000})
        for url in urls:
            assert page.goto(url).ok
            faults[person.username, url] = faults_of(page)
    assert {place: found for place, found in faults.items() if found} == {}
