from django.urls import reverse

from apps.datasheets.layout import sheet_forms
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item, Job
from apps.reports.models import Report
from apps.standards.models import Standard
from tests.pages import pdf_pages, pdf_text
from tests.reports.trust import assert_trustworthy


def test_the_sample_laboratory_shows_every_procedure_and_its_pages_open(demo, client):
    assert set(DataSheet.objects.values_list("procedure", flat=True)) == set(sheet_forms())
    assert {"draft", "submitted", "approved"} <= set(
        DataSheet.objects.values_list("state", flat=True)
    )
    reports = list(Report.objects.all())
    assert any("2000.709 mL ± 0.084 mL" in pdf_text(report.pdf) for report in reversed(reports))
    for report in reports:
        assert all("SAMPLE, not a real calibration" in page for page in pdf_pages(report.pdf))
        assert_trustworthy(report)

    for role in ("customer", "administrator", "technician", "supervisor"):
        home = client.post(reverse("demo-sign-in", args=[role]), follow=True)
        assert home.context["user"].roles == [role]
    sheets = DataSheet.objects.order_by("procedure", "state").distinct("procedure", "state")
    records = [*sheets, *reports, *Item.objects.all(), *Job.objects.all(), *Standard.objects.all()]
    urls = [record.get_absolute_url() for record in records]
    urls += [reverse("sheet-worked", args=[sheet.pk]) for sheet in sheets]
    urls += [reverse("review", args=[sheet.pk]) for sheet in sheets if sheet.state == "submitted"]
    assert [url for url in urls if client.get(url).status_code != 200] == []


def test_one_click_sign_in_never_opens_a_real_laboratory(lab, client, settings):
    settings.DEMO = True
    assert client.post(reverse("demo-sign-in", args=["administrator"])).status_code == 404
    assert "Try a role" not in client.get(reverse("sign-in")).text
