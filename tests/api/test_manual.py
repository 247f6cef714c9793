import json
import os
import re
import subprocess

from django.conf import settings
from playwright.sync_api import expect

from apps.accounts.models import Customer
from apps.api.models import Token


def test_the_manuals_curl_example(live_server, lab):
    manual = (settings.BASE_DIR / "docs" / "api.md").read_text()
    variables = {"VOLCAL_URL": live_server.url, "VOLCAL_TOKEN": Token.issue(lab.technician, "curl")}
    printed = subprocess.run(
        ["sh", "-ec", re.search(r"```sh\n(.*?)```", manual, re.S)[1]],
        env={"PATH": os.environ["PATH"]} | variables,
        cwd=settings.BASE_DIR,
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    ).stdout
    outcome, end = json.JSONDecoder().raw_decode(printed)
    assert outcome["results"]["volume"]["reported"] == "2000.709 mL ± 0.084 mL"
    assert json.loads(printed[end:])["id"] == Customer.objects.get(name="Example Fuels").pk


def test_the_reference_works_offline_and_under_the_content_security_policy(browse, live_server):
    page, outside = browse(), []
    page.route(
        lambda url: not url.startswith(live_server.url),
        lambda route: (outside.append(route.request.url), route.abort()),
    )
    page.goto("/api/v1/")
    page.get_by_text("Submit For Approval").click()
    expect(page.get_by_role("button", name="Try it out")).to_be_visible()
    assert outside == []
