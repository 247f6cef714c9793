"""Check a sheet against its procedure, and say what is wrong in a technician's words."""

import difflib
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..errors import Problem, SheetError

_Model = TypeVar("_Model", bound=BaseModel)

BLANK = "This is blank. Enter a value."

_CAUSES = {
    "missing": BLANK,
    "too_short": "Enter at least {min_length}.",
    "too_long": "There may be at most {max_length}, and there are {actual_length}.",
    "string_too_long": "This may have at most {max_length} characters.",
    "string_type": "This should be text, in quotation marks.",
    "list_type": "This should be a list, in square brackets.",
    "model_type": "This should be a block of keys and values, in braces.",
    "literal_error": "This should be {expected}.",
    "greater_than": "This must be greater than {gt:g}.",
    "greater_than_equal": "This must be at least {ge:g}.",
    "less_than": "This must be less than {lt:g}.",
    "less_than_equal": "This must be at most {le:g}.",
    "int_from_float": "This should be a whole number.",
    "bool_parsing": "This should be true or false.",
    "bool_type": "This should be true or false.",
    "date_from_datetime_parsing": "Write the date as year-month-day, as in 2026-04-26.",
    "value_error": "{error}",
}


def validate(model: type[_Model], document: Any) -> _Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise SheetError(*(_problem(model, detail) for detail in error.errors())) from None
    except UnicodeError:
        raise SheetError(
            Problem("", "The sheet holds a character that is not valid text.")
        ) from None


def _problem(model: type[BaseModel], detail: ErrorDetails) -> Problem:
    field = ".".join(str(key) for key in detail["loc"])
    kind = detail["type"]
    if kind == "extra_forbidden":
        key, known = str(detail["loc"][-1]), _keys_of(model)
        similar = [] if key in known else difflib.get_close_matches(key, known, n=1, cutoff=0.75)
        hint = f" Did you mean “{similar[0]}”?" if similar else ""
        return Problem(field, f"This key does not belong here.{hint}")
    cause = (
        _CAUSES[kind].format(**detail.get("ctx", {})) if kind in _CAUSES else f"{detail['msg']}."
    )
    return Problem(field, cause, blank=kind in ("missing", "too_short"))


def _keys_of(annotation: Any) -> set[str]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = annotation.model_fields
        return set(fields).union(*(_keys_of(field.annotation) for field in fields.values()))
    return set().union(*(_keys_of(argument) for argument in get_args(annotation)))
