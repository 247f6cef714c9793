import pytest
from django.urls import reverse

from apps.standards.models import Standard


@pytest.fixture
def weight(lab):
    return lab.add_item("weight", "7", nominal="1 kg", customer=None)


@pytest.mark.parametrize(("nominal", "is_linked"), [("1000 g", True), ("2 kg", False)])
def test_a_standard_is_linked_only_to_an_item_of_its_size(
    lab, weight, client_of, nominal, is_linked
):
    form = {"kind": "weight", "code": "K", "nominal": nominal, "item": weight.pk}
    client_of(lab.technician).post(reverse("standard-add"), form)
    assert Standard.objects.filter(item=weight).exists() == is_linked


@pytest.mark.parametrize("field", ["nominal", "customer"])
def test_the_item_of_a_standard_keeps_its_size_and_its_owner(lab, weight, client_of, field):
    Standard.objects.create(kind="weight", code="K", nominal="1 kg", item=weight)
    form = {"kind": "weight", "serial": "7", "nominal": "1 kg"}
    form[field] = {"nominal": "2 kg", "customer": lab.customer.pk}[field]
    page = client_of(lab.technician).post(reverse("item-edit", args=[weight.pk]), form)
    assert "is the standard K" in page.context["form"].errors[field][0]
