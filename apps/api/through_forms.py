"""A request's body goes through the form of the page that does the same."""

from collections.abc import Mapping
from typing import Annotated, Any

from django.db import IntegrityError, models, transaction
from ninja import Field, Schema
from ninja.errors import HttpError
from pydantic import ConfigDict, StrictInt, create_model

from apps.calculations.errors import Problem, SheetError
from apps.records.access import Request
from apps.records.editing import NumberField, QuantityField, RecordForm

IsoDate = Annotated[str, Field(pattern=r"^\d{4}-\d\d-\d\d$", json_schema_extra={"format": "date"})]


class Body(Schema):
    model_config = ConfigDict(extra="forbid")


def body_of(form_class: type[RecordForm], name: str, **more: Any) -> Any:
    """The schema of a form's fields. Which of them may be left out is for the form to say."""
    fields: dict[str, Any] = {}
    for key in form_class._meta.fields or ():
        stored = form_class._meta.model._meta.get_field(key)
        is_number = stored.is_relation or isinstance(stored, models.IntegerField)
        kind: Any = (
            StrictInt if is_number else IsoDate if isinstance(stored, models.DateField) else str
        )
        shown = form_class.base_fields[key]
        choices = ", ".join(choice for choice, _ in getattr(stored, "choices", None) or ())
        words = [
            "Required." * shown.required,
            "An id." * stored.is_relation,
            choices and f"One of: {choices}.",
            str(shown.help_text),
        ]
        fields[key] = (kind | None, Field(None, description=" ".join(filter(None, words))))
    return create_model(name, __base__=Body, **fields, **more)


def save_through(
    form_class: type[RecordForm], request: Request, given: Mapping[str, Any], record: Any
) -> Any:
    """What `given` leaves out stays as it is."""
    shown = form_class(instance=record, request=request)
    now = {name: shown[name].initial for name in shown.fields} if record.pk else {}
    fixed = [k for k, v in given.items() if k in now and shown.fields[k].disabled and v != now[k]]
    problems = [Problem(key, "This cannot be changed any more.") for key in fixed]
    problems += [
        Problem(key, "This key does not belong here.") for key in given.keys() - shown.fields
    ]
    form = form_class(now | dict(given), instance=record, request=request)
    for field in form.fields.values():
        if isinstance(field, QuantityField | NumberField):
            field.decimal_mark = None  # a program does not know the laboratory's setting
    for key, causes in form.errors.items():
        problems += [Problem("" if key == "__all__" else key, str(cause)) for cause in causes]
    if problems:
        raise SheetError(*problems)
    try:
        with transaction.atomic():
            return form.save()
    except IntegrityError:
        raise HttpError(409, "Another request has just added the same record.") from None
