import hashlib
import secrets
from datetime import timedelta

from django.db import models
from django.utils import timezone

from apps.accounts.models import Person
from apps.records.triggers import tracked

_PREFIX = "volcal_"
_USE_IS_NOTED_EVERY = timedelta(minutes=1)


def _digest(secret: str) -> str:
    """A secret has 256 random bits, so it needs no salt and no slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Token(models.Model):
    """Lets a program act as `person`. Only the hash of its secret is stored."""

    person = models.ForeignKey(Person, models.PROTECT, related_name="tokens")
    name = models.CharField("what it is for", max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField("made", auto_now_add=True)
    used_at = models.DateTimeField("last used", null=True)
    revoked_at = models.DateTimeField("revoked", null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "API token"
        triggers = tracked(
            under=("accounts_person", "person_id"),
            ignore=["used_at", "created_at"],
            hide=["digest"],
        )

    def __str__(self) -> str:
        return f"the token “{self.name}”"

    @classmethod
    def issue(cls, person: Person, name: str) -> str:
        """The new token's secret, which cannot be had again."""
        secret = _PREFIX + secrets.token_urlsafe(32)
        cls.objects.create(person=person, name=name, digest=_digest(secret))
        return secret

    @classmethod
    def holder_of(cls, secret: str) -> Person | None:
        valid = cls.objects.filter(digest=_digest(secret), revoked_at=None, person__is_active=True)
        token, now = valid.select_related("person").first(), timezone.now()
        if token and (token.used_at is None or now - token.used_at > _USE_IS_NOTED_EVERY):
            cls.objects.filter(pk=token.pk).update(used_at=now)
        return token.person if token else None
