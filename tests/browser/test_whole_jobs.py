"""From an empty laboratory, by the shortest way and with every default left alone."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from apps.accounts.first_start import setup_link
from apps.datasheets.models import DataSheet
from apps.reports.models import Report
from tests.pages import pdf_text

from . import whole_jobs
from .actions import unfolded, wait_until_saved
from .effort import Worker


@pytest.fixture
def worker(browse):
    return Worker(browse(viewport={"width": 1440, "height": 900}))


def test_a_first_certificate_has_its_meniscus_and_a_job_follows_with_nothing_typed_twice(worker):
    text = pdf_text(whole_jobs.first_certificate(worker, urlsplit(setup_link()).path))
    outcome = Report.objects.get().content["parts"][0]["outcome"]
    # π (16 mm)² × 0.1 mm / (4 √3) is 0.0116 mL, and the process has 0.012 mL.
    assert outcome["results"]["volume"]["standard_uncertainty"] == pytest.approx(0.017, abs=0.001)
    assert outcome["results"]["volume"]["reported"] in text
    assert (len(worker.pages) <= 25, worker.repeats) == (True, [])

    worker.page.goto("/standards/")
    worker.follow("Add several")
    whole_jobs.add_equipment(worker, whole_jobs.LATER_EQUIPMENT)
    worker.begin_again()
    worker.page.goto("/")
    printed = pdf_text(whole_jobs.measures_and_a_prover(worker, measures=2))
    assert [words in printed for words in ("M-1", "M-2", "Conformity Fail Pass")] == [True] * 3
    assert (len(worker.pages) <= 25, worker.repeats) == (True, [])


def test_without_a_meniscus_term_a_flask_goes_no_further_without_a_reason(worker):
    page = worker.page
    whole_jobs.to_the_first_sheet(worker, urlsplit(setup_link()).path)
    worker.walk(whole_jobs.glassware_answers(lambda item: "100 mL"))
    unfolded(page, "uncertainty.meniscus_setting").fill("")
    wait_until_saved(page)
    worker.follow("Submit…")
    expect(page.locator(".findings", has_text="The budget lacks: meniscus")).to_be_visible()
    page.locator("[name=reason-set-up-unconfirmed]").fill("The first sheet")
    page.locator("[name=reason-incomplete-budget]").fill(" ")
    worker.press("Submit for approval")
    assert DataSheet.objects.get().is_draft
