"""What each role should get from a route. Written apart from the views, to check them."""

from dataclasses import dataclass

BENCH = frozenset({"technician", "supervisor"})
SUPERVISORS = frozenset({"supervisor"})
ADMINISTRATORS = frozenset({"administrator"})
STAFF = BENCH | ADMINISTRATORS
OWNER = frozenset({"customer"})
CUSTOMERS = OWNER | {"other customer"}
SIGNED_IN = STAFF | CUSTOMERS
EVERYONE = SIGNED_IN | {"anonymous"}


@dataclass(frozen=True)
class Rule:
    """For a route that needs more than its set of roles."""

    roles: frozenset[str]
    refused_with: int | None = None  # one status for all others, whatever their role
