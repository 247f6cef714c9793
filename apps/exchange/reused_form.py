"""One form for row after row. Making a form costs several times what its rules do."""

from collections.abc import Callable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.forms import model_to_dict

from apps.records.access import Request
from apps.records.editing import RecordForm

_MOST_REMEMBERED = 2000


class ReusedForm:
    """Runs all of a form's own rules, for new records that would each get the same fields.

    A field's verdict depends on its text alone, so one that has passed is not judged again.
    """

    def __init__(self, form_class: type[RecordForm], blank: models.Model, request: Request) -> None:
        form: Any = form_class({}, instance=blank, request=request)
        self.form = form
        self._cleaned: dict[str, dict[Any, Any]] = {name: {} for name in form.fields}
        self._stored: dict[str, set[Any]] = {field.name: set() for field in blank._meta.fields}
        self._steps = [
            (name, self._cleaned[name], getattr(form, f"clean_{name}", None))
            for name in form.fields
        ]
        self._columns = [(f.name, f.attname, self._stored[f.name]) for f in blank._meta.fields]
        form._clean_fields = self._clean_fields

    def bound(self, data: Mapping[str, Any], record: models.Model) -> RecordForm:
        form = self.form
        form.data, form.instance, form._errors = data, record, None
        vars(form).pop("changed_data", None)
        record.clean_fields = self._cleaning(record)  # type: ignore[method-assign]
        try:
            form.full_clean()
        finally:
            del record.clean_fields
        return form

    def shown(self, record: models.Model) -> dict[str, Any]:
        """What the form would show of a record."""
        return model_to_dict(record, self.form.fields)

    def _clean_fields(self) -> None:
        form = self.form
        for name, known, own_rule in self._steps:
            text = form.data.get(name)
            try:
                if text not in known:
                    if len(known) > _MOST_REMEMBERED:
                        known.clear()
                    known[text] = form.fields[name]._clean_bound_field(form[name])
                form.cleaned_data[name] = known[text]
                if own_rule:
                    form.cleaned_data[name] = own_rule()
            except ValidationError as error:
                form.add_error(name, error)

    def _cleaning(self, record: models.Model) -> Callable[..., None]:
        """The model's rules for its fields, of which one asks the database for each relation."""

        def clean_fields(exclude: Any = ()) -> None:
            values, passed, new = vars(record), set(exclude), []
            for name, attribute, known in self._columns:
                if name in passed or values[attribute] in known:
                    passed.add(name)
                else:
                    new.append((known, values[attribute]))
            type(record).clean_fields(record, passed)
            for known, value in new:
                known.add(value)

        return clean_fields
