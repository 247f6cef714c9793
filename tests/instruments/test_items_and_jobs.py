import pytest
from django.urls import reverse

from apps.instruments.models import Item
from tests.pages import pdf_text

MEASURE = {
    "kind": "test-measure",
    "serial": "003",
    "nominal": "5 gallons",
    "basis": "deliver",
    "expansion": "26.5e-6 per deg F",
    "reference_temperature": "60 F",
    "division": "1 cu in",
    "property_number": "39-B",
}


def test_an_item_is_stored_in_one_spelling(lab, client_of):
    client_of(lab.technician).post(reverse("item-add"), MEASURE)
    item = Item.objects.get()
    assert (item.nominal, item.expansion, item.division) == ("5 gal", "0.0000265 /°F", "1 in³")


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("nominal", "5", "has no unit"),
        ("nominal", "5 kg", "not of volume"),
        ("expansion", "", "cannot be calculated without"),
        ("expansion", "26.5 /°F", "Did you mean 26.5 ppm/°F?"),
        ("reference_temperature", "60 °C", "Did you mean 60 °F?"),
        ("tolerance", "0 %", "greater than zero"),
    ],
)
def test_a_bad_value_is_explained_at_its_field(lab, client_of, field, typed, cause):
    form = (
        client_of(lab.technician)
        .post(reverse("item-add"), MEASURE | {field: typed})
        .context["form"]
    )
    assert list(form.errors) == [field]
    assert cause in form.errors[field][0]


def test_a_job_takes_new_items_and_prints_its_summary_sheet(lab, client_of):
    client = client_of(lab.technician)
    form = {"test_number": "123456", "customer": lab.customer.pk, "received": "1972-06-01"}
    assert (
        "before the date received"
        in client.post(reverse("job-add"), form | {"shipped": "1972-05-01"}).text
    )
    client.post(reverse("job-add"), form | {"shipped": "1972-07-15"})
    job = lab.customer.jobs.get()
    client.post(f"{reverse('item-add')}?job={job.pk}", MEASURE)
    assert job.items.get().customer == lab.customer
    text = pdf_text(client.get(reverse("job-summary", args=[job.pk])).content)
    for expected in ("123456", "Example Instruments", "1 in³ 39-B 0.0000265 /°F", "1972-07-15"):
        assert expected in text


def test_a_job_refuses_another_customers_item(lab, flask_sheet, client_of):
    foreign = lab.add_item("flask", "9", nominal="1 L", customer=lab.add_customer("Other"))
    url = reverse("job-item-add", args=[flask_sheet.job_id])
    assert (
        "item" in client_of(lab.technician).post(url, {"item": foreign.pk}).context["form"].errors
    )


def test_an_item_with_a_sheet_stays_in_its_job(lab, flask_sheet, client_of):
    url = reverse("job-item-remove", args=[flask_sheet.job.lines.get().pk])
    assert "so it stays" in client_of(lab.technician).post(url, follow=True).text
    assert flask_sheet.job.items.count() == 1


def give_job_to(client, job, customer):
    form = {"test_number": job.test_number, "customer": customer.pk, "received": job.received}
    return client.post(reverse("job-edit", args=[job.pk]), form)


def test_a_job_for_the_wrong_customer_moves_with_its_items(lab, flask_sheet, client_of):
    right = lab.add_customer("Right")
    give_job_to(client_of(lab.technician), flask_sheet.job, right)
    assert (right.jobs.get(), right.items.get()) == (flask_sheet.job, flask_sheet.item)


def test_an_item_with_an_earlier_job_does_not_move(lab, flask_sheet, client_of):
    earlier = lab.add_job(flask_sheet.item, shipped=True)
    page = give_job_to(client_of(lab.technician), flask_sheet.job, lab.add_customer("Right"))
    assert f"is also in {earlier}" in page.text
    assert (lab.customer.jobs.count(), lab.customer.items.count()) == (2, 1)
