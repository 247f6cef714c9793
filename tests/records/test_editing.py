from django.urls import reverse

from apps.standards.models import Standard


def test_a_page_left_open_does_not_undo_a_later_change_unasked(lab, client_of):
    client, weights = client_of(lab.technician), Standard.objects.filter(code="S")
    url = reverse("standard-edit", args=[weights.get().pk])
    form = {"code": "S", "nominal": "2 kg", "maker": "Another maker"}
    opened = client.get(url).context["as_stored"]
    weights.update(out_of_service="Dropped")
    refused = client.post(url, form | {"as_stored": opened})
    assert "Out of service because" in refused.context["form"].non_field_errors()[0]
    assert "Another maker" in refused.text
    assert weights.get().out_of_service == "Dropped"
    again = {"as_stored": refused.context["as_stored"], "out_of_service": "Dropped"}
    client.post(url, form | again)
    assert weights.get().maker == "Another maker"
