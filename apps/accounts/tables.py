import django_tables2 as tables

from .models import Customer, Person


class PersonTable(tables.Table):
    name = tables.Column(linkify=True)
    role_names = tables.Column("Roles", orderable=False)
    is_active = tables.BooleanColumn(yesno="yes,no")

    class Meta:
        model = Person
        fields = ["name", "username", "role_names", "customer", "email", "is_active"]


class CustomerTable(tables.Table):
    name = tables.Column(linkify=True)

    class Meta:
        model = Customer
        fields = ["name", "contact", "email", "phone"]
