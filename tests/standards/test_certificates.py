import datetime

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.standards.intervals import add_months
from apps.standards.models import Standard, WeightSet

HEAD = {"number": "C-1", "issuer": "Reference lab", "date": "2020-01-10", "due": "2021-01-10"}


def test_a_certificate_keeps_its_values_and_its_file(lab, client_of):
    client, thermometer = client_of(lab.technician), Standard.objects.get(code="T-1")
    values = {"correction": "−0,04 F", "expanded_uncertainty": "0.09 °F", "k": "2,0"}
    scan = SimpleUploadedFile("scan.pdf", b"%PDF-1.7 scan")
    client.post(
        reverse("certificate-add", args=[thermometer.pk]), HEAD | values | {"attachment": scan}
    )
    certificate = thermometer.certificates.get(number="C-1")
    assert certificate.values == {
        "correction": "-0.04 °F",
        "expanded_uncertainty": "0.09 °F",
        "k": "2.0",
    }
    assert certificate.sheet_values()["u"] == "0.045 °F"
    assert (
        client.get(reverse("certificate-file", args=[certificate.pk])).content == b"%PDF-1.7 scan"
    )


def test_the_certificate_follows_dates_and_not_the_order_of_entry(lab):
    weight = Standard.objects.get(code="S")
    current = weight.certificate_on(lab.today)
    old = weight.certificates.create(**HEAD)
    assert weight.certificate_on(lab.today) == current
    assert weight.certificate_on(datetime.date(2020, 6, 1)) == old
    days = [(2020, 1, 9), (2021, 1, 10), (2021, 1, 11)]
    assert [weight.state_on(datetime.date(*day)) for day in days] == [
        "No certificate",
        "In date",
        "Out of date",
    ]


def test_one_certificate_for_a_whole_set_is_all_or_nothing(lab, client_of):
    client, weight_set = client_of(lab.technician), WeightSet.objects.get()
    row = {"correction": "0.1 mg", "density": "8 g/cm3", "expanded_uncertainty": "0.2 mg", "k": "2"}
    weights = list(weight_set.weights.all())
    form = HEAD | {f"{w.pk}-{key}": text for w in weights for key, text in row.items()}
    url, certified = (
        reverse("weight-set-certificate", args=[weight_set.pk]),
        weight_set.weights.filter(certificates__number="C-1"),
    )
    assert "has no unit" in client.post(url, form | {f"{weights[-1].pk}-density": "8"}).text
    assert certified.count() == 0
    client.post(url, form)
    assert certified.count() == len(weights)


def test_a_year_after_a_leap_day_is_28_february():
    assert add_months(datetime.date(2024, 2, 29), 12) == datetime.date(2025, 2, 28)
    assert add_months(datetime.date(2025, 12, 31), 2) == datetime.date(2026, 2, 28)
