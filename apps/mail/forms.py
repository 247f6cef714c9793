import re
from itertools import count
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from apps.accounts.models import Customer, Person
from apps.records.access import Role


class ResetForm(forms.Form):
    login = forms.CharField(
        label="E-mail address or user name",
        max_length=254,
        widget=forms.TextInput(
            {"autocomplete": "username", "autocapitalize": "none", "autofocus": True}
        ),
    )


class InvitationForm(forms.Form):
    name = forms.CharField(label="Full name", max_length=150)
    email = forms.EmailField(label="E-mail", max_length=254)

    def __init__(self, *args: Any, customer: Customer, **options: Any) -> None:
        super().__init__(*args, **options)
        self.customer = customer

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if known := self.customer.people.filter(email__iexact=email).first():
            raise ValidationError(
                f"{known} has a login with this address already. Invite them from their own page."
            )
        return email

    def save(self) -> Person:
        return Person.objects.create_user(
            _free_username(self.cleaned_data["email"]),
            roles=[Role.CUSTOMER],
            customer=self.customer,
            **self.cleaned_data,
        )


def _free_username(email: str) -> str:
    """The address itself where it can be, since people remember that after a year."""
    stem = re.sub(r"[^\w.@+-]", "", email.lower())[:140]
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(n for n in names if not Person.objects.filter(username__iexact=n).exists())
