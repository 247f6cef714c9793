import asyncio
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.conf import settings
from django.test import Client


def _in_another_thread(run):
    """Playwright keeps an event loop going in this one, and pyHanko needs to start its own."""

    def run_there(*arguments, **options):
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(run, *arguments, **options).result()

    return run_there


def chromium_program():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    assert program, "The browser tests need Chromium. scripts/test installs it."
    return program


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright, pytest.MonkeyPatch.context() as patch:
        patch.setattr(asyncio, "run", _in_another_thread(asyncio.run))
        browser = playwright.chromium.launch(
            executable_path=chromium_program(), args=["--disable-gpu"]
        )
        yield browser
        browser.close()


@pytest.fixture
def browse(chromium, live_server, transactional_db):
    """`browse(person)` is a page in that person's own browser. A script error fails the test."""
    contexts, errors = [], []

    def watch(page):
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on(
            "console", lambda said: "Content Security" in said.text and errors.append(said.text)
        )

    def open_page(person=None, **options):
        options = {"viewport": {"width": 1400, "height": 900}, "locale": "en-US"} | options
        context = chromium.new_context(base_url=live_server.url, **options)
        context.on("page", watch)
        contexts.append(context)
        if person:
            client = Client()
            client.force_login(person)
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies(
                [{"name": name, "value": client.cookies[name].value, "url": live_server.url}]
            )
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
