import datetime
from collections.abc import Sequence

from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Person
from apps.records.triggers import tracked

from .columns import CHOSEN, EXACT, Column, Headings, plain
from .table import Source

KEPT_FOR = datetime.timedelta(days=1)


class Upload(models.Model):
    """A file between its preview and its import."""

    untracked_because = "it is a passing copy; the records that it adds have their own history"

    kind = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    # Of work in the background: what was asked for, and then the page that says how it ended.
    task = models.TextField(default="", db_default="")
    result = models.TextField(default="", db_default="")
    is_imported = models.BooleanField(default=False, db_default=False)

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.pk])

    @property
    def query(self) -> str:
        """The answers with which its task was started."""
        return self.task.partition(" ")[2]

    @classmethod
    def keep(cls, kind: str, name: str, content: bytes, person: Person) -> "Upload":
        cls.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
        return cls.objects.create(kind=kind, name=name[-200:], content=content, person=person)


class HeadingMatch(models.Model):
    """A heading that somebody matched by hand, in a file that was then imported."""

    kind = models.CharField(max_length=30)
    heading = models.TextField()  # made plain
    key = models.CharField(max_length=100)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "heading"], name="heading_once")]
        triggers = tracked()

    def __str__(self) -> str:
        return f"the heading “{self.heading}” in files of {self.kind}"

    @classmethod
    def of(cls, kind: str) -> dict[str, str]:
        return dict(cls.objects.filter(kind=kind).values_list("heading", "key"))

    @classmethod
    def remember(cls, kind: str, columns: Sequence[Column], sources: Sequence[Source]) -> None:
        """A column is left out for one file only, and VolCal's own headings keep their use."""
        headings = Headings(columns)
        for source in sources:
            name = {"kind": kind, "heading": plain(source.heading[:200])}
            column, _, rank = headings.ranked(source.heading)
            if source.rank != CHOSEN or not name["heading"] or (column and rank == EXACT):
                continue
            if source.column in (None, column):
                cls.objects.filter(**name).delete()
            elif source.column:
                cls.objects.update_or_create({"key": source.column.key}, None, **name)
