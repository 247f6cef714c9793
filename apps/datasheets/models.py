import pgtrigger
from django.db import models
from django.urls import reverse

from apps.accounts.models import Person
from apps.instruments.models import Item, Job
from apps.records.columns import DocumentField
from apps.records.search import sorting_indexes
from apps.records.triggers import frozen, history, tracked
from apps.standards.models import Certificate, Standard

from .binding import BoundSheet
from .forms.blocks import STAGES
from .layout import SheetForm, sheet_forms


def procedure_choices() -> list[tuple[str, str]]:
    return [(name, form.procedure.title) for name, form in sheet_forms().items()]


class State(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    APPROVED = "approved"
    DISCARDED = "discarded"


class DataSheet(models.Model):
    """`entries` are as typed. `document`, `outcome` and `findings` are fixed on submission."""

    procedure = models.CharField(max_length=50, choices=procedure_choices)
    item = models.ForeignKey(Item, models.PROTECT, related_name="sheets")
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="sheets")
    state = models.CharField(max_length=10, choices=State.choices, default=State.DRAFT)
    entries = models.JSONField(default=dict)
    decimal_mark = models.CharField(max_length=1, default=".")
    test_date = models.DateField("date of test", null=True)
    version = models.PositiveIntegerField(default=1)
    # Which browser tab saved last, and its count of saves: a repeated save is then no conflict.
    saved_by_tab = models.CharField(max_length=40, blank=True)
    saved_sequence = models.PositiveIntegerField(default=0)
    editors: "models.ManyToManyField[Person, Editor]" = models.ManyToManyField(
        Person, through="Editor", related_name="edited_sheets"
    )
    updated_at = models.DateTimeField("last change", auto_now=True)
    submitted_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(null=True)
    document = DocumentField(null=True)
    outcome = DocumentField(null=True)
    findings = DocumentField(null=True)

    _bound: BoundSheet | None = None

    class Meta:
        ordering = ["-id"]
        indexes = sorting_indexes("state", "procedure", "test_date")
        triggers = [
            *tracked(
                ignore=[
                    "version",
                    "saved_by_tab",
                    "saved_sequence",
                    "updated_at",
                    "test_date",
                    "document",
                    "outcome",
                    "findings",
                ]
            ),
            pgtrigger.Protect(
                name="locked_once_submitted",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.state = 'approved' OR OLD.state = 'submitted' AND ("
                    "OLD.entries <> NEW.entries OR OLD.item_id <> NEW.item_id"
                    " OR NEW.state <> 'draft' AND (OLD.document, OLD.outcome, OLD.findings)"
                    " IS DISTINCT FROM (NEW.document, NEW.outcome, NEW.findings))"
                ),
            ),
            pgtrigger.Protect(name="never_removed", operation=pgtrigger.Delete),
        ]

    def __str__(self) -> str:
        return f"Sheet {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("sheet", args=[self.pk])

    @property
    def form(self) -> SheetForm:
        return sheet_forms()[self.procedure]

    @property
    def is_draft(self) -> bool:
        return self.state == State.DRAFT

    @property
    def stage(self) -> str:
        return dict(STAGES).get(self.entries.get("_stage", ""), "")

    @property
    def balance_id(self) -> str:
        return str(self.entries.get("_pick.balance", ""))

    def bound(self, entries: dict[str, str] | None = None) -> BoundSheet:
        """The form with `entries`, or the sheet's own. A page's panels all ask for the same."""
        filled = {k: v for k, v in (self.entries if entries is None else entries).items() if v}
        if self._bound is None or self._bound.entries != filled:
            self._bound = BoundSheet(self.form, filled, self.item.kind)
        return self._bound

    def was_edited_by(self, person: Person) -> bool:
        return person.pk == self.submitted_by_id or self.editors.filter(pk=person.pk).exists()


class Editor(models.Model):
    """Someone who changed an entry of a sheet."""

    sheet = models.ForeignKey(DataSheet, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sheet", "person"], name="editor_once")]
        triggers = frozen()


class StandardUse(models.Model):
    """A standard picked on a sheet, with what was copied from its certificate.

    `values` are the certificate's at the time. `paths` maps each filled cell to its key in them.
    """

    sheet = models.ForeignKey(DataSheet, models.PROTECT, related_name="standard_uses")
    slot = models.CharField(max_length=200)
    purpose = models.CharField(max_length=200)
    standard = models.ForeignKey(Standard, models.PROTECT, related_name="uses")
    certificate = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="uses")
    values = models.JSONField(default=dict)
    paths = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]
        verbose_name = "use of a standard"
        constraints = [models.UniqueConstraint(fields=["sheet", "slot"], name="one_use_in_a_slot")]
        triggers = [
            *tracked(under=("datasheets_datasheet", "sheet_id"), ignore=["values", "paths"]),
            pgtrigger.Trigger(
                name="locked_with_its_sheet",
                when=pgtrigger.Before,
                operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
                func="IF EXISTS (SELECT FROM datasheets_datasheet WHERE state <> 'draft'"
                " AND id IN (OLD.sheet_id, NEW.sheet_id)) THEN"
                " RAISE EXCEPTION 'The standards of a submitted sheet cannot change'; END IF;"
                " RETURN coalesce(NEW, OLD);",
            ),
        ]

    def filled(self) -> dict[str, str]:
        return {path: self.values[key] for path, key in self.paths.items()}


class SheetNote(models.Model):
    """A step in a sheet's life, with what the person said."""

    sheet = models.ForeignKey(DataSheet, models.PROTECT, related_name="notes")
    at = models.DateTimeField(auto_now_add=True)
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    event = models.CharField(max_length=100)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name = "note"
        triggers = [*frozen(), history(under=("datasheets_datasheet", "sheet_id"), ignore=["at"])]
