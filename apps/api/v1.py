"""Version 1 of the API, and its routes."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from ninja import NinjaAPI, Swagger

from apps.records.access import PUBLIC, Request, allow

from .errors import Errors, answer_errors
from .gate import Bearer, StrictParser, behind_a_token
from .routes import records, reports, sheets


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Any) -> str:
        return str(operation.view_func.__name__)

    def get_openapi_schema(self, **options: Any) -> Any:
        schema = super().get_openapi_schema(**options)
        errors = Errors.model_json_schema(ref_template="#/components/schemas/{model}")
        schema["components"]["schemas"] |= errors.pop("$defs") | {"Errors": errors}
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Errors"}}}
        for operations in schema["paths"].values():
            for operation in operations.values():
                operation["responses"]["4XX"] = {"description": "Refused", "content": content}
        return schema


api = _Api(
    title="VolCal API",
    version="1",
    description="Make a token under your name, in “API tokens”, and give it to **Authorize**. "
    "A token acts as you, with your roles.",
    urls_namespace="api",
    docs=Swagger({"validatorUrl": None}),
    parser=StrictParser(),
    auth=Bearer(frozenset()),  # an operation that names no page is refused to everyone
)
answer_errors(api)
for module in (sheets, records, reports):
    api.add_router("", module.router)


def _to_the_docs(request: Request) -> HttpResponse:
    return redirect("api:openapi-view")


def guarded_urls() -> Any:
    """The description of the API is public. All else needs a token."""
    patterns: Any
    patterns, app_name, namespace = api.urls
    for pattern in patterns:
        if pattern.name == "api-root":
            pattern.callback = _to_the_docs
        is_public = pattern.name in ("api-root", "openapi-json", "openapi-view")
        pattern.callback = (allow(PUBLIC) if is_public else behind_a_token)(pattern.callback)
    return patterns, app_name, namespace
