from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from apps.accounts.first_start import setup_link
from apps.accounts.models import Laboratory, Person
from tests.records.pictures import png

PASSWORD = "correct horse battery"


def test_the_setup_link_works_once(db, client):
    link = setup_link()
    assert setup_link() == link
    assert client.get("/setup/guessed/").status_code == 404
    form = {"laboratory-name": "Lab", "laboratory-time_zone": "Europe/Warsaw", "name": "First"}
    form |= {"username": "first", "password1": PASSWORD, "password2": PASSWORD}
    assert "too short" in client.post(link, form | {"password1": "x", "password2": "x"}).text
    assert not Laboratory.objects.exists()
    assert "Work in hand" in client.post(link, form, follow=True).text
    assert "administrator" in Person.objects.get().roles
    assert Client().post(link, form | {"username": "second"}).status_code == 404
    assert setup_link() is None


def test_a_new_person_chooses_their_own_password(lab, client_of, client):
    administrator = client_of(lab.administrator)
    form = {"name": "New", "username": "New", "roles": ["technician"], "is_active": "on"}
    administrator.post(reverse("person-add"), form)
    person = Person.objects.get(username="New")
    assert not person.has_usable_password()
    link = administrator.post(reverse("person-password-link", args=[person.pk])).context[
        "password_link"
    ]
    client.post(client.get(link).url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert client.post(reverse("sign-in"), {"username": "new", "password": PASSWORD}).url == "/"
    assert "has been used" in Client().get(link).text


def test_a_customers_login_cannot_also_be_staff(lab, client_of):
    form = {
        "name": "N",
        "username": "n",
        "roles": ["customer", "supervisor"],
        "customer": lab.customer.pk,
    }
    assert "no other role" in client_of(lab.administrator).post(reverse("person-add"), form).text


def test_an_administrator_cannot_lock_themselves_out(lab, client_of):
    url = reverse("person-edit", args=[lab.administrator.pk])
    form = {"name": "A", "username": "administrator", "roles": ["technician"], "is_active": "on"}
    assert "cannot end your own access" in client_of(lab.administrator).post(url, form).text


def test_the_logo_is_checked_by_its_content(lab, client_of):
    client = client_of(lab.administrator)
    form = client.get(reverse("laboratory-edit")).context["form"].initial
    script = SimpleUploadedFile("logo.png", b"<svg onload='alert(1)'/>", "image/png")
    assert (
        "not a PNG or JPEG"
        in client.post(reverse("laboratory-edit"), form | {"new_logo": script}).text
    )
    client.post(
        reverse("laboratory-edit"), form | {"new_logo": SimpleUploadedFile("l.html", png())}
    )
    assert client.get(reverse("laboratory-logo"))["Content-Type"] == "image/png"
