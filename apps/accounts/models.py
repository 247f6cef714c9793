import datetime
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone

from apps.records.access import Role
from apps.records.models import StoredFile
from apps.records.triggers import tracked


class Laboratory(models.Model):
    """The one row of settings."""

    name = models.CharField(max_length=200)
    address = models.TextField(blank=True, max_length=500)
    logo = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    time_zone = models.CharField(max_length=60, default="UTC")
    elevation = models.CharField(max_length=100, blank=True, default="", db_default="")
    decimal_mark = models.CharField(
        max_length=1,
        choices=[(".", "Point: 654,729 is a whole number"), (",", "Comma: 654,729 is 654.729")],
        default=".",
        help_text="Settles only the numbers that could be read both ways.",
    )
    report_prefix = models.CharField(
        max_length=12,
        blank=True,
        validators=[RegexValidator(r"^[\w./-]*\Z", "Use letters, digits, and . / - only.")],
    )
    yearly_numbers = models.BooleanField(
        "put the year in report numbers, and start each year at 1", default=True
    )
    number_digits = models.PositiveSmallIntegerField(
        "digits in a report number",
        default=4,
        validators=[MinValueValidator(1), MaxValueValidator(9)],
    )
    first_report_number = models.PositiveIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(10**9)],
        help_text="To go on from an earlier system. It counts only until the first report.",
    )
    round_uncertainty_up = models.BooleanField(
        "round uncertainties up on new sheets", default=False
    )
    allow_self_approval = models.BooleanField(
        "let a supervisor approve their own sheets",
        default=False,
        help_text="For a laboratory of one person. The history marks each such approval.",
    )
    is_sample = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]
        triggers = tracked()

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **options: Any) -> None:
        self.pk = 1
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("laboratory")

    @classmethod
    def current(cls) -> "Laboratory":
        return cls.objects.get()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> datetime.date:
        return timezone.localdate(timezone=self.zone)


class Customer(models.Model):
    name = models.CharField(max_length=200, unique=True)
    address = models.TextField(blank=True, max_length=500)
    contact = models.CharField(max_length=200, blank=True)
    email = models.EmailField("e-mail", blank=True)
    phone = models.CharField(max_length=50, blank=True)
    notes = models.TextField(blank=True, max_length=2000, help_text="Customers do not see these.")
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, editable=False, related_name="duplicates"
    )

    class Meta:
        ordering = ["name"]
        triggers = tracked()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customer", args=[self.pk])


def current_customers(also: int | None = None) -> models.QuerySet[Customer]:
    """Those on offer: not the duplicates that were merged, unless a record has that one `also`."""
    return Customer.objects.filter(models.Q(merged_into=None) | models.Q(pk=also))


class PersonManager(BaseUserManager["Person"]):
    def get_by_natural_key(self, username: str | None) -> "Person":
        return self.get(username__iexact=username)

    def create_user(self, username: str, password: str | None = None, **fields: Any) -> "Person":
        person = self.model(username=username, **fields)
        person.set_password(password)
        person.save()
        return person

    def create_superuser(self, username: str, password: str | None, **fields: Any) -> "Person":
        return self.create_user(username, password, roles=[Role.ADMINISTRATOR], **fields)


class Person(AbstractBaseUser):
    """Someone who signs in. People are deactivated and never removed, so the history keeps them."""

    username = models.CharField(
        "user name", max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField("full name", max_length=150, help_text="As it stands on reports.")
    title = models.CharField("job title", max_length=100, blank=True)
    email = models.EmailField("e-mail", blank=True)
    roles = ArrayField(models.CharField(max_length=20, choices=Role.choices))
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="people",
        help_text="Only for the customer role: whose reports this person sees.",
    )
    is_active = models.BooleanField("may sign in", default=True)
    has_second_factor = models.BooleanField("second factor", default=False, editable=False)

    objects: ClassVar[PersonManager] = PersonManager()

    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "people"
        constraints = [
            models.UniqueConstraint(
                Upper("username"),
                name="one_person_for_a_username",
                violation_error_message="Somebody has this user name already.",
            ),
            models.CheckConstraint(
                condition=models.Q(customer__isnull=False, roles=[Role.CUSTOMER])
                | models.Q(customer__isnull=True) & ~models.Q(roles__contains=[Role.CUSTOMER]),
                name="customers_are_not_staff",
                violation_error_message="A customer's login needs its customer and no other role. "
                "Staff have no customer.",
            ),
        ]
        triggers = tracked(ignore=["last_login"], hide=["password"])

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("person", args=[self.pk])

    @property
    def role_names(self) -> str:
        return ", ".join(role.label for role in Role if role in self.roles)
