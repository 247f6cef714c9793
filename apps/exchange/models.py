import datetime

from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Person

KEPT_FOR = datetime.timedelta(days=1)


class Upload(models.Model):
    """A file between its preview and its import."""

    untracked_because = "it is a passing copy; the records that it adds have their own history"

    kind = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.pk])

    @classmethod
    def keep(cls, kind: str, name: str, content: bytes, person: Person) -> "Upload":
        cls.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
        return cls.objects.create(kind=kind, name=name[-200:], content=content, person=person)
