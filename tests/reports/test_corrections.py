import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.urls import reverse

from apps.datasheets import workflow
from apps.datasheets.models import DataSheet
from apps.records.access import Refused
from apps.reports import corrections
from apps.reports.approval import approve, approve_amendment
from apps.reports.corrections import start_amendment, submit_amendment
from apps.reports.models import Amendment, Report
from apps.standards.models import Standard
from tests.pages import pdf_text

from .conftest import PASSWORD

# 0.090 g less water in one of two runs takes 0.045 mL off the mean of 2000.709 mL.
SLIP, RIGHT = {"runs.1.empty": "667.441"}, {"runs.1.empty": "667.351"}


def hidden_fields(page):
    return dict(re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', page))


def with_copy(lab, report, person=None):
    sheets = [report.content["parts"][0]["sheet_id"]]
    amendment = start_amendment(report, person or lab.technician, "A slip", sheets)
    return amendment, *amendment.corrected_sheets().values()


def test_a_corrected_reading_from_the_first_page_to_the_new_pdf(
    lab, flask_sheet, supervisor, client_of
):
    old = lab.issue(lab.retype(flask_sheet, SLIP))
    issued_bytes = bytes(old.pdf)
    form = {"reason": "Run 2 was <b>miscopied</b>.", "sheets": [flask_sheet.pk]}
    page = supervisor.post(reverse("report-amend", args=[old.pk]), form, follow=True)
    assert "Correct it, and submit it" in page.text
    copy = lab.submit(lab.retype(DataSheet.objects.get(state="draft"), RIGHT))
    assert old.state == "valid"
    review = supervisor.get(reverse("review", args=[copy.pk]), follow=True)
    assert "<td>667.441 g</td><td>667.351 g</td>" in review.text
    supervisor.post(review.request["PATH_INFO"], hidden_fields(review.text) | {"password": "no"})
    assert old.state == "valid"
    answer = hidden_fields(review.text) | {"password": PASSWORD}
    supervisor.post(review.request["PATH_INFO"], answer)

    new = Report.objects.standing().get()
    assert (new.number, new.replaces, old.state) == (f"{old.number}-R1", old, "superseded")
    text = pdf_text(new.pdf)
    assert f"replaces report {old.number} of {lab.today}" in text
    assert "Reason: Run 2 was <b>miscopied</b>." in text
    assert "2000.664 mL ± 0.084 mL (k = 2) 2000.709 mL ± 0.084 mL (k = 2)" in text
    assert [change["what"] for change in new.content["amendment"]["changes"]] == [
        "Volume contained at 20 °C",
        "Difference from nominal",
        "Data sheet: Run 2, empty",
    ]
    assert f"<dcc:replacedUniqueIdentifier>{old.number}<" in bytes(new.xml).decode()

    customer = client_of(lab.customer_login)
    download = customer.get(reverse("report-pdf", args=[old.pk]))
    assert download.content == issued_bytes
    assert "(superseded).pdf" in download["Content-Disposition"]
    for url in (old.get_absolute_url(), "/reports/", "/search/?q=321"):
        assert "superseded" in customer.get(url).text.lower().partition("<main")[2]
    for record in (old.item, old.customer, flask_sheet):
        assert "superseded" in supervisor.get(record.get_absolute_url()).text
    listed = customer.get("/reports/?state=valid").context["table"].page.object_list
    assert [row.record for row in listed] == [new]


def test_edited_records_change_no_report_until_it_is_amended(lab, flask_sheet, client_of):
    first = lab.issue(flask_sheet)
    customer = client_of(lab.customer_login)
    lab.customer.name, flask_sheet.item.serial, lab.supervisor.name = "Renamed", "X9", "Another"
    for record in (lab.customer, flask_sheet.item, lab.supervisor):
        record.save()
    page = customer.get(first.get_absolute_url()).text.partition("<main")[2]
    assert not re.search(r"Renamed|no\. X9|Another", page)
    assert customer.get(reverse("report-pdf", args=[first.pk])).content == first.pdf

    second = lab.amend(first, "Names")
    assert second.content["amendment"]["changes"] == [
        {"what": "Customer", "was": "Example Instruments Ltd (sample)", "now": "Renamed"},
        {"what": "Serial number", "was": "321", "now": "X9"},
    ]
    assert DataSheet.objects.count() == 1
    third = lab.amend(second, "Again", SLIP)
    assert (third.number, third.replaces) == (f"{first.number}-R2", second)
    assert [r.state for r in third.revisions()] == ["superseded", "superseded", "valid"]
    with pytest.raises(Refused, match="is superseded"):
        start_amendment(first, lab.technician, "Late")
    document = lab.example("glassware/sop14-as-printed")
    assert lab.issue(lab.draft(document, flask_sheet.item)).number.endswith("-0002")


def test_an_amendment_is_approved_like_any_other(lab, flask_sheet, supervisor):
    report = lab.issue(flask_sheet)
    with pytest.raises(Refused, match="Give the reason"):
        start_amendment(report, lab.technician, " ")
    amendment = start_amendment(report, lab.supervisor, "A name")
    with pytest.raises(Refused, match="amended already"):
        start_amendment(report, lab.technician, "Twice")
    with pytest.raises(Refused, match="not submitted yet"):
        approve_amendment(amendment, {}, lab.supervisor)
    submit_amendment(amendment, lab.supervisor)
    with pytest.raises(Refused, match="another supervisor"):
        approve_amendment(amendment, {}, lab.supervisor)
    with pytest.raises(Refused, match="Only a supervisor"):
        approve_amendment(amendment, {}, lab.technician)

    copy = corrections.correct_sheet(amendment, flask_sheet.pk, lab.supervisor)
    with pytest.raises(Refused, match=f"Still to be submitted: {copy}"):
        approve_amendment(amendment, {}, lab.supervisor)
    copy = lab.submit(copy)
    with pytest.raises(Refused, match="all its new sheets"):
        approve_amendment(amendment, {}, lab.supervisor)

    url = reverse("amendment-review", args=[amendment.pk])
    answer = hidden_fields(supervisor.get(url).text) | {"password": PASSWORD}
    lab.customer.name = "Renamed meanwhile"
    lab.customer.save()
    assert "records changed after you opened" in supervisor.post(url, answer).text
    supervisor.post(url, {"return": copy.pk, "comment": "Look again"})
    copy.refresh_from_db()
    assert (copy.state, report.state) == ("draft", "valid")
    assert lab.issue(copy).replaces == report


def test_a_copy_takes_a_corrected_certificate_and_keeps_who_tested(lab, flask_sheet, client_of):
    report = lab.issue(flask_sheet)
    certificate = Standard.objects.get(code="S").certificate_on(flask_sheet.test_date)
    certificate.values["correction"] = "0.200123 g"  # 1 part in 10,000 more than before
    certificate.save()
    records_only = start_amendment(report, lab.technician, "A name")
    page = client_of(lab.technician).get(records_only.get_absolute_url()).text
    assert "has a certificate that changed" in page
    corrections.abandon_amendment(records_only, lab.technician)

    _, copy = with_copy(lab, report, lab.supervisor)
    lab.laboratory.allow_self_approval = True
    lab.laboratory.save()
    new = lab.issue(workflow.submit(copy, lab.supervisor, copy.version, {}))
    assert new.headline.startswith("2000.909 mL")
    assert new.content["technicians"] == ["Sample Technician"]
    assert new.content["amendment"]["corrected_by"] == ["Sample Supervisor"]
    assert new.self_approved


def test_a_withdrawal_needs_a_reason_and_the_password_and_ends_an_amendment(
    lab, flask_sheet, supervisor, client_of, monkeypatch
):
    report, told = lab.issue(flask_sheet), []
    monkeypatch.setattr(corrections, "after_withdrawal", [told.append])
    amendment, copy = with_copy(lab, report)
    copy, url = lab.submit(copy), reverse("report-withdraw", args=[report.pk])
    assert (
        "required"
        in supervisor.post(url, {"password": PASSWORD}).context["form"].errors["reason"][0]
    )
    assert "not your password" in supervisor.post(url, {"reason": "Cracked", "password": "x"}).text
    assert (report.state, told) == ("valid", [])
    supervisor.post(url, {"reason": "Cracked", "password": PASSWORD})
    assert (report.state, told, list(Report.objects.standing())) == ("withdrawn", [report], [])
    page = client_of(lab.customer_login).get(report.get_absolute_url()).text
    assert "Do not use its results.</strong> Cracked" in page
    assert Amendment.objects.get(pk=amendment.pk).progress == "abandoned"
    assert supervisor.get(reverse("report-label", args=[report.pk])).status_code == 404
    with pytest.raises(Refused, match="discarded"):
        lab.issue(copy)
    for action in (lab.withdraw, lab.amend):
        with pytest.raises(Refused, match="is withdrawn"):
            action(report, "Again")


def test_corrections_void_an_in_house_certificate(lab, own_sheet):
    first = lab.issue(lab.retype(own_sheet, SLIP))
    second = lab.amend(first, "A slip", RIGHT)
    standard = Standard.objects.get(code="F-2")
    assert second.number in standard.certificates.get(number=first.number).voided
    current = standard.certificate_on(lab.today)
    assert (current.number, current.values["volume"][:8]) == (second.number, "2000.708")
    lab.withdraw(second, "Cracked")
    assert standard.certificate_on(lab.today) is None


def test_an_as_found_sheet_gives_no_certificate(lab, own_sheet):
    lab.issue(lab.retype(own_sheet, {"_stage": "as-found"}))
    assert not Standard.objects.get(code="F-2").certificates.exists()


def test_of_an_approval_and_a_withdrawal_at_once_only_one_happens(
    transactional_db, lab, flask_sheet
):
    report = lab.issue(flask_sheet)
    copy, start = lab.submit(with_copy(lab, report)[1]), threading.Barrier(4)

    def click(action):
        start.wait()
        try:
            return action()
        except Refused:
            return None
        finally:
            connection.close()

    actions = [
        lambda: approve({copy.pk: copy.version}, lab.supervisor),
        lambda: corrections.withdraw(report, lab.supervisor, "Cracked"),
    ]
    with ThreadPoolExecutor(4) as pool:
        assert len(list(filter(None, pool.map(click, actions * 2)))) == 1
