"""The tolerances that VolCal comes with. Each waits for the laboratory to confirm it."""

from collections.abc import Iterator
from typing import Any

from django.db import connection

from .models import Tolerance
from .vessel_classes import shipped_classes

_OF_1977 = "June 1977"
_SECOND_HAND = {
    "source": "Seen second-hand",
    "edition": "edition unknown",
    "notes": "These values were not checked against a handbook or standard. Check them against "
    "the one that you work to, and enter its name and edition.",
}
_WHOLESALE: dict[str, Any] = _SECOND_HAND | {
    "acceptance_proportional": "0.2 %",
    "maintenance_proportional": "0.3 %",
    "special_proportional": "0.5 %",
}
_FASTEST_RETAIL = "30 gal/min"
_EU_CLASSES = {"dispenser": ("0.5",), "rack-meter": ("0.3", "0.5", "1.0", "1.5", "2.5")}


def shipped_tolerances() -> Iterator[dict[str, Any]]:
    yield {
        "shipped_as": "dispenser-second-hand",
        "name": "Retail dispensers",
        "kind": "dispenser",
        "acceptance_base": "0.5 in³",
        "acceptance_proportional": "0.5 in³/gal",
        "maintenance_base": "1 in³",
        "maintenance_proportional": "1 in³/gal",
        "acceptance_at_least": "1 in³",
        "rate_up_to": _FASTEST_RETAIL,
        "is_default": True,
        **_SECOND_HAND,
    }
    yield {
        "shipped_as": "dispenser-1977",
        "name": "Retail dispensers, 1977",
        "kind": "dispenser",
        "source": "NBSIR 77-1214, 3.1, which gives only 7 in³ for 5 gal",
        "edition": _OF_1977,
        "maintenance_base": "2 in³",
        "maintenance_proportional": "1 in³/gal",
        "rate_up_to": _FASTEST_RETAIL,
        "notes": "The division into a fixed part and a part per gallon is not in the source, and "
        "nor is the class. Its Exhibit 8 applies one tolerance at normal and at slow flow.",
    }
    yield _WHOLESALE | {
        "shipped_as": "wholesale-second-hand",
        "name": "Wholesale meters",
        "kind": "rack-meter",
        "is_default": True,
    }
    yield _WHOLESALE | {
        "shipped_as": "fast-dispenser",
        "name": "Dispensers above 30 gal/min",
        "kind": "dispenser",
        "rate_above": _FASTEST_RETAIL,
    }
    yield {
        "shipped_as": "wholesale-1977",
        "name": "Loading-rack meters, 1977",
        "kind": "rack-meter",
        "source": "NBSIR 77-1214, section 18 and Exhibit 16",
        "edition": _OF_1977,
        "acceptance_base": "12.5 in³",
        "acceptance_proportional": "0.25 in³/gal",
        "maintenance_base": "25 in³",
        "maintenance_proportional": "0.5 in³/gal",
        "special_proportional": "1 in³/gal",
    }
    yield {
        "shipped_as": "prover-second-hand",
        "name": "Provers",
        "kind": "prover",
        "acceptance_proportional": "0.02 %",
        **_SECOND_HAND,
    }
    for kind, classes in _EU_CLASSES.items():
        for limit in classes:
            yield _SECOND_HAND | {
                "shipped_as": f"eu-{limit}-{kind}",
                "name": f"EU class {limit}",
                "kind": kind,
                "source": "EU Directive 2014/32, annex VII, for a whole system, seen second-hand",
                "acceptance_proportional": f"{limit} %",
            }
    yield _SECOND_HAND | {
        "shipped_as": "gas-maryland",
        "name": "Gas meters, Maryland",
        "kind": "diaphragm-meter",
        "maintenance_proportional": "1.5 %",
        "maintenance_minus": "0.5 %",
        "between_rates": "1 %",
    }
    for of_a_class in shipped_classes():
        yield _SECOND_HAND | of_a_class


def add_shipped_tolerances(**_: Any) -> None:
    """After each migration: add those that are missing, and leave the laboratory's edits alone."""
    if Tolerance._meta.db_table in connection.introspection.table_names():
        present = set(Tolerance.objects.values_list("shipped_as", flat=True))
        missing = [one for one in shipped_tolerances() if one["shipped_as"] not in present]
        Tolerance.objects.bulk_create([Tolerance(**one) for one in missing], ignore_conflicts=True)
