from importlib import import_module

from django.conf import settings
from django.contrib.auth import HASH_SESSION_KEY
from playwright.sync_api import expect

PASSWORD = "a long bench password"


def approve_open_review(page, supervisor):
    """Approve on the review page that `supervisor` has open."""
    page.get_by_label("Your password").wait_for()  # a request still under way would lose its login
    _give_password(page, supervisor)
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Approve and issue").click()
    expect(page.locator(".notice").first).to_contain_text("is issued")


def _give_password(page, person):
    """A new password ends a person's sessions, so the open one is brought up to date."""
    person.set_password(PASSWORD)
    person.save()
    cookies = {cookie["name"]: cookie["value"] for cookie in page.context.cookies()}
    session = import_module(settings.SESSION_ENGINE).SessionStore(
        cookies[settings.SESSION_COOKIE_NAME]
    )
    session[HASH_SESSION_KEY] = person.get_session_auth_hash()
    session.save()


def download_pdf(page):
    """The first PDF that the page offers."""
    with page.expect_download() as download:
        page.locator('a[href$="report.pdf"]').first.click()
    return download.value.path().read_bytes()
