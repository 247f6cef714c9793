from apps.api.models import Token

from ..rule import EVERYONE, SIGNED_IN, Rule

# A browser's login opens none of these. tests/api/test_access.py tries them with tokens.
OPERATIONS = [
    *("calculate", "sheets", "sheet", "sheet-file", "sheet-submit", "sheet-discard"),
    *("customers", "customer", "items", "item", "jobs", "job", "job-items"),
    *("standards", "standard", "standard-certificates"),
    *("reports", "report", "report-pdf", "report-xml"),
]

RULES = {
    **{f"api:{name}": Rule(frozenset(), refused_with=401) for name in OPERATIONS},
    **dict.fromkeys(["api:api-root", "api:openapi-json", "api:openapi-view"], EVERYONE),
    **dict.fromkeys(["api-tokens", "api-token-revoke"], SIGNED_IN),
}


def arguments(world):
    Token.issue(world.lab.technician, "A test")
    values = {"token_id": Token.objects.get().pk, "sheet_id": world.draft.pk}
    return values | {f"api:{name}:record_id": 1 for name in OPERATIONS}
