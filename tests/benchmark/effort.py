"""Three whole jobs in Chromium, one after the other in a new laboratory."""

import re

from playwright.sync_api import expect, sync_playwright

from tests.browser import whole_jobs
from tests.browser.effort import Worker
from tests.browser.fixtures import chromium_program
from tests.processes import serving


def measure(folder):
    expect.set_options(timeout=60_000)
    with serving(folder / "effort") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_program())
        worker = Worker(browser.new_page(viewport={"width": 1440, "height": 900}))
        whole_jobs.first_certificate(worker, re.search(r"http\S+/setup/\S*", server.output)[0])
        report("An empty laboratory to its first certificate", worker, 25)
        worker.page.goto(f"{server.url}/standards/")
        worker.follow("Add several")
        whole_jobs.add_equipment(worker, whole_jobs.LATER_EQUIPMENT)
        for name, job, most in (
            ("Six 5 gal measures and a prover to adjust", whole_jobs.measures_and_a_prover, 25),
            ("24 pieces of glassware in four sizes", whole_jobs.glassware, 30),
        ):
            worker.begin_again()
            worker.page.goto(server.url)
            job(worker)
            report(name, worker, most)
        browser.close()


def report(name, worker, most):
    pages, repeats = len(worker.pages), worker.repeats
    counted = f"{pages:3} pages, {worker.entries:3} entries, {len(repeats)} typed twice"
    verdict = "met" if pages <= most and not repeats else "MISSED"
    print(f"{name:<52}{counted}  at most {most} pages, none twice: {verdict}", flush=True)
    for fact in repeats:
        print(f"  twice: {fact}")
