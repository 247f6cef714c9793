from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.template.loader import render_to_string
from django.utils import timezone

from apps.accounts.models import Person
from apps.records.access import ADMINISTRATORS, SIGNED_IN, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels

navigation.add(40)(MenuEntry("API tokens", "api-tokens", SIGNED_IN, "Account"))


@panels["person"].add(60)
def persons_tokens(request: Request, person: Person) -> str:
    tokens = person.tokens.filter(revoked_at=None)
    if not (has_role(request.user, ADMINISTRATORS) and tokens):
        return ""
    return render_to_string("api/tokens_panel.html", {"tokens": tokens}, request)


@receiver(post_save, sender=Person)
def revoke_on_deactivation(instance: Person, **_: Any) -> None:
    """Or they would work again if the person were let back in."""
    if not instance.is_active:
        instance.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
