import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Person


class State(models.TextChoices):
    WAITING = "waiting"
    SENT = "sent"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Message(models.Model):
    """One e-mail to one address, and what became of it."""

    untracked_because = "it is a log itself, and each attempt would fill the history"

    to = models.TextField()
    subject = models.TextField()
    body = models.TextField()
    # This person's password link is made as the message leaves, so that no table ever holds it.
    password_link_for = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    once_key = models.TextField(blank=True)
    # The same in each attempt, so that a mailbox can drop a copy.
    identifier = models.UUIDField(default=uuid.uuid4)
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    queued_at = models.DateTimeField("queued", default=timezone.now)
    waiting_since = models.DateTimeField(default=timezone.now)
    next_attempt = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    sent_at = models.DateTimeField("sent", null=True)
    fault = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "next_attempt"])]
        constraints = [
            models.UniqueConstraint(
                fields=["once_key", "to"], condition=~models.Q(once_key=""), name="mail_once"
            )
        ]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("mail-message", args=[self.pk])

    @property
    def tone(self) -> str:
        """The colour of its state on a page."""
        tones = {"waiting": "warning", "sent": "pass", "failed": "fail", "cancelled": "discarded"}
        return tones[self.state]
