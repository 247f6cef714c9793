from urllib.parse import urlencode

import pytest
from django.http import QueryDict
from django.urls import reverse

from apps.standards.forms import StandardForm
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


@pytest.mark.parametrize(
    ("date", "words"),
    [
        ("0025-04-03", "Did you mean 2025?"),
        ("0098-04-03", "mean 1998?"),
        ("9999-01-01", "to 2099."),
    ],
)
def test_a_date_has_to_be_plausible(lab, client_of, date, words):
    url = reverse("earlier-result-add", args=[lab.add_item("flask", "1", nominal="1 L").pk])
    page = client_of(lab.technician).post(url, {"date": date, "value": "1.001 L"})
    assert page.context["form"].errors["date"][0].endswith(words)


@pytest.mark.parametrize("as_posted", [dict, lambda values: QueryDict(urlencode(values))])
def test_a_one_line_field_holds_one_line(lab, rf, as_posted):
    request = rf.get("/")
    request.laboratory = lab.laboratory
    typed = {"kind": "balance", "code": "B\r\n9", "serial": "12 \u2028 34\t5", "notes": "a\nb"}
    saved = StandardForm(as_posted(typed), request=request).save()
    assert (saved.code, saved.serial, saved.notes) == ("B 9", "12 34 5", "a\nb")
