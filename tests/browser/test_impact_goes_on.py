from concurrent.futures import ThreadPoolExecutor

from django.db import connections
from playwright.sync_api import expect

from apps.standards.models import Standard


def test_a_long_analysis_finishes_by_itself(browse, lab, flask_sheet, monkeypatch):
    monkeypatch.setattr("apps.assurance.views.impact.SECONDS_IN_A_REQUEST", 0)
    # Signing runs an event loop, and Playwright's holds this thread.
    with ThreadPoolExecutor(1) as apart:
        report = apart.submit(lab.issue, flask_sheet).result()
        apart.submit(connections.close_all)
    page = browse(lab.supervisor)
    page.goto(Standard.objects.get(code="S").get_absolute_url())
    page.get_by_role("link", name="Impact analysis", exact=True).click()
    page.get_by_label("Correction, as found").fill("200.123 mg")
    page.get_by_role("button", name="Recalculate the reports").click()
    # 0.2 g in 2 kg is 0.2 mL in 2 L, and U is 0.084 mL.
    row = page.get_by_role("row").filter(has_text=report.number)
    expect(row).to_contain_text("2000.709 mL2000.909 mL+0.2 mL 2.38")
