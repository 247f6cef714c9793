from django.conf import settings
from django.db import models

from .triggers import frozen


class Change(models.Model):
    """One change of one row, written by a trigger. `changes` maps a column to [before, after]."""

    at = models.DateTimeField()
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.DO_NOTHING,
        null=True,
        db_constraint=False,
        related_name="+",
    )
    action = models.TextField()
    table = models.TextField()
    row_id = models.BigIntegerField()
    record_table = models.TextField()
    record_id = models.BigIntegerField(null=True)
    changes = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["record_table", "record_id", "-id"])]
        triggers = frozen()


class StoredFile(models.Model):
    """An upload. It never changes, so an issued report can refer to it."""

    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        triggers = frozen()

    def __str__(self) -> str:
        return self.name


class Secret(models.Model):
    untracked_because = "the history would show its values to all staff"

    name = models.CharField(max_length=50, unique=True)
    value = models.TextField()
