"""Random values that every server of one laboratory has to share."""

import secrets
from functools import cache

from .models import Secret


def shared_secret(name: str, size: int = 48) -> str:
    fresh = {"value": secrets.token_urlsafe(size)}
    return Secret.objects.get_or_create(name=name, defaults=fresh)[0].value


@cache
def secret_key() -> str:
    return shared_secret("secret-key")
