import datetime

import pytest
from django.utils import timezone

from apps.assurance.models import Validation
from apps.mail.models import Message
from apps.operation.models import Chore
from apps.operation.status import all_matters
from apps.reports.keys import current_key
from apps.reports.models import SigningKey
from tests.certificates import loopback_certificate


def days(count):
    return timezone.now() + datetime.timedelta(count)


def troubles(host="127.0.0.1:8000"):
    return {matter.title: matter.trouble for matter in all_matters(host) if matter.trouble}


def test_a_new_laboratory_needs_no_attention(lab, client_of):
    client = client_of(lab.administrator)
    client.defaults["HTTP_HOST"] = "127.0.0.1:8000"
    page = client.get("/status/").text
    for words in ("Last good backup", "50.0 GB of 100.0 GB", "Last replay", "Waiting: none"):
        assert words in page
    for words in ("Signing key", "http://127.0.0.1:8000", "same disk", "unencrypted"):
        assert words in page
    assert 'data-tone="warning"' not in page
    assert "needs attention" not in client.get("/").text


def test_the_home_page_warns_administrators_before_the_disk_fills(lab, client_of, disk):
    disk(4e9)
    assert "only 4.0 GB left" in client_of(lab.administrator).get("/").text
    assert "GB left" not in client_of(lab.technician).get("/").text


def test_a_backup_is_missed_once_there_is_a_report(lab, flask_sheet, quick_pdfs):
    lab.issue(flask_sheet)
    assert list(troubles()) == ["Last good backup"]
    Chore.objects.create(name="backup", done_at=days(-3))
    assert list(troubles()) == ["Last good backup"]
    Chore.objects.create(name="backup-by-hand", done_at=days(-1))
    assert troubles() == {}


@pytest.mark.parametrize(("left", "words"), [(61, ""), (59, "expires on"), (-1, "expired on")])
def test_the_signing_key_is_warned_of_two_months_ahead(lab, left, words):
    SigningKey.objects.filter(pk=current_key().pk).update(valid_until=days(left))
    assert [words in trouble for trouble in troubles().values()] == [True] * bool(words)


def test_each_other_matter_has_its_warning(lab, settings, tmp_path):
    assert list(troubles("bench-pc:8000")) == ["Public address"]
    settings.PUBLIC_URL, settings.MAIL_IS_CONFIGURED = "https://lab.example", True
    settings.TLS_CERTIFICATE = loopback_certificate(tmp_path / "lab.pem", days=15)
    Message.objects.create(to="a@x.example", subject="Fresh")
    assert troubles() == {}
    loopback_certificate(tmp_path / "lab.pem", days=13)
    Message.objects.update(waiting_since=days(-1), fault="No route.")
    found = {"software": [["VolCal", "0"]], "examples": [], "differences": []}
    Validation.objects.create(reports=3, difference_count=1, **found)
    assert list(troubles()) == ["Last replay", "Mail", "HTTPS certificate"]
    assert troubles()["Mail"].endswith("No route.")
