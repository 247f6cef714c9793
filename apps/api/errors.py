"""Every refusal has the shape that `volcal calculate --json` gives to errors."""

from collections.abc import Iterable

from django.http import Http404, HttpResponse, JsonResponse
from ninja import NinjaAPI, Schema
from ninja.errors import HttpError, ValidationError

from apps.calculations.errors import Problem, SheetError
from apps.datasheets.drafts import StaleSheet
from apps.records.access import Refused


class Error(Schema):
    field: str
    message: str


class Errors(Schema):
    errors: list[Error]


def refusal(status: int, *messages: str) -> HttpResponse:
    return _answer(status, (Problem("", message) for message in messages))


def _answer(status: int, problems: Iterable[Problem]) -> HttpResponse:
    return JsonResponse({"errors": [problem.as_json() for problem in problems]}, status=status)


def _invalid(error: ValidationError) -> HttpResponse:
    problems = []
    for detail in error.errors:
        place, *keys = detail["loc"]
        field = ".".join(map(str, keys[1:] if place == "body" else keys))
        problems.append(Problem(field, f"{detail['msg']}."))
    return _answer(422, problems)


def answer_errors(api: NinjaAPI) -> None:
    answers = {
        SheetError: lambda error: _answer(422, error.problems),
        ValidationError: _invalid,
        StaleSheet: lambda error: refusal(409, *error.reasons),
        Refused: lambda error: refusal(422, *error.reasons),
        Http404: lambda error: refusal(404, "There is no such record."),
        HttpError: lambda error: refusal(error.status_code, str(error)),
    }
    for kind, answer in answers.items():
        api.exception_handler(kind)(lambda request, error, answer=answer: answer(error))
