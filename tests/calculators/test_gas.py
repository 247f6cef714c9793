from django.urls import reverse

from apps.datasheets.models import DataSheet

SAMPLE = {
    "standard_conditions": "si",
    "moisture": "dry",
    "runs.0.volume": "8.3436",
    "runs.0.temperature": "77.2",
    "runs.0.pressure": "29.87",
    "runs.0.humidity": "100",
}


def test_it_is_in_the_menu_and_refers_a_volume_without_storing_it(lab, client_of):
    client, url = client_of(lab.technician), reverse("gas-volume")
    assert url in client.get(reverse("sheets")).text
    assert "7.7931 ft³" in client.get(url, SAMPLE).text
    assert "2.7710 ft³" in client.get(url, {"example": ""}).text
    assert not DataSheet.objects.exists()


def test_a_gauge_pressure_in_the_absolute_cell_gives_no_result(lab, client_of):
    typed = SAMPLE | {"runs.0.pressure": "15 psig"}
    page = client_of(lab.technician).get(reverse("gas-volume"), typed)
    assert "15 psig is a gauge pressure" in page.text
    assert page.context["outcome"] is None
