from django.db import models

from apps.records.triggers import frozen


class Reminder(models.Model):
    """That a reminder of one due date went out. `subject` is as in "standard 7" or "item 12"."""

    subject = models.CharField(max_length=40)
    due = models.DateField()
    sent_on = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["subject", "due"], name="reminded_once")]
        triggers = frozen()
