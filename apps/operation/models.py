from django.db import models


class Chore(models.Model):
    """Work that is done once a day, whichever server gets to it first, and how it last went."""

    untracked_because = "it is a log itself, and nobody edits it"

    class Name(models.TextChoices):
        BACKUP = "backup"
        BACKUP_BY_HAND = "backup-by-hand"
        REMINDERS = "reminders"

    name = models.CharField(max_length=30, choices=Name.choices, unique=True)
    done_at = models.DateTimeField(null=True)
    outcome = models.TextField(blank=True)
    failed_at = models.DateTimeField(null=True)  # since it was last done
    fault = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name
