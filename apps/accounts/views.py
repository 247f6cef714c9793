from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from apps.records.access import ADMINISTRATORS, PUBLIC, STAFF, Request, allow
from apps.records.editing import edit_page
from apps.records.files import serve
from apps.records.lists import RecordList

from .forms import CustomerForm, LaboratoryForm, PersonForm
from .models import Customer, Laboratory, Person, current_customers
from .passwords import password_link
from .tables import CustomerTable, PersonTable

PEOPLE = RecordList(
    "People",
    PersonTable,
    ["name", "username", "email", "customer__name"],
    "Add the people who work here, and logins for customers.",
    add_route="person-add",
    add_label="Add a person",
    add_roles=ADMINISTRATORS,
)
CUSTOMER_LIST = RecordList(
    "Customers",
    CustomerTable,
    ["name", "contact", "email", "address"],
    "No customers yet. Add the first one, and then their items.",
    add_route="customer-add",
    add_label="Add a customer",
)


@allow(STAFF)
def laboratory(request: Request) -> HttpResponse:
    return render(request, "accounts/laboratory.html", {"laboratory": request.laboratory})


@allow(ADMINISTRATORS)
def edit_laboratory(request: Request) -> HttpResponse:
    return edit_page(request, LaboratoryForm, "Laboratory settings", Laboratory.current())


@allow(PUBLIC)
def logo(request: Request) -> HttpResponse:
    if not (request.laboratory and request.laboratory.logo):
        raise Http404
    return serve(request.laboratory.logo, download=False)


@allow(STAFF)
def people(request: Request) -> HttpResponse:
    return PEOPLE.page(request, Person.objects.select_related("customer"))


@allow(STAFF)
def person(request: Request, person_id: int) -> HttpResponse:
    return render(
        request, "accounts/person.html", {"person": get_object_or_404(Person, pk=person_id)}
    )


@allow(ADMINISTRATORS)
def edit_person(request: Request, person_id: int | None = None) -> HttpResponse:
    if person_id is not None:
        edited = get_object_or_404(Person, pk=person_id)
        return edit_page(request, PersonForm, f"Edit {edited}", edited)
    intro = "After saving, invite them by e-mail or give them a link to choose a password."
    return edit_page(request, PersonForm, "Add a person", intro=intro)


@allow(ADMINISTRATORS)
@require_POST
def show_password_link(request: Request, person_id: int) -> HttpResponse:
    invited = get_object_or_404(Person, pk=person_id, is_active=True)
    context = {"person": invited, "password_link": password_link(invited)}
    return render(request, "accounts/person.html", context)


@allow(STAFF)
def customers(request: Request) -> HttpResponse:
    return CUSTOMER_LIST.page(request, current_customers())


@allow(STAFF)
def customer(request: Request, customer_id: int) -> HttpResponse:
    context = {"customer": get_object_or_404(Customer, pk=customer_id)}
    return render(request, "accounts/customer.html", context)


@allow(STAFF)
def edit_customer(request: Request, customer_id: int | None = None) -> HttpResponse:
    if customer_id is None:
        return edit_page(request, CustomerForm, "Add a customer")
    edited = get_object_or_404(Customer, pk=customer_id)
    return edit_page(request, CustomerForm, f"Edit {edited}", edited)
