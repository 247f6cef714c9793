"""Nobody sets another person's password. They get a link, and choose their own."""

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from .models import Person


def password_link(person: Person) -> str:
    """It works once, for three days."""
    who = urlsafe_base64_encode(str(person.pk).encode())
    token = default_token_generator.make_token(person)
    return settings.PUBLIC_URL + reverse("choose-password", args=[who, token])
