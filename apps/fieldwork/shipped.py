"""The tolerances that VolCal comes with. Each waits for the laboratory to confirm it."""

from collections.abc import Iterator
from typing import Any

from django.db import connection

from .models import Tolerance

_OF_1977 = "June 1977"
_SECOND_HAND = {
    "edition": "Edition unknown, seen second-hand",
    "notes": "Seen second-hand: the document itself was not at hand. Check the values against "
    "your copy, and enter its edition.",
}
_HANDBOOK_44 = {"source": "NIST Handbook 44, Liquid-Measuring Devices", "is_default": True}
# mL: ± mL
_CLASS_A_FLASKS = {
    **{5: "0.025", 10: "0.025", 20: "0.04", 25: "0.04", 50: "0.06", 100: "0.10"},
    **{200: "0.15", 250: "0.15", 500: "0.25", 1000: "0.40", 2000: "0.60"},
}


def shipped_tolerances() -> Iterator[dict[str, Any]]:
    yield {
        "shipped_as": "dispenser-second-hand",
        "name": "Retail dispensers",
        "kind": "dispenser",
        "acceptance_base": "0.5 in³",
        "acceptance_proportional": "0.5 in³/gal",
        "maintenance_base": "1 in³",
        "maintenance_proportional": "1 in³/gal",
        **_HANDBOOK_44,
        **_SECOND_HAND,
    }
    yield {
        "shipped_as": "dispenser-1977",
        "name": "Retail dispensers, 1977",
        "kind": "dispenser",
        "source": "NBSIR 77-1214, 3.1 and Exhibit 8",
        "edition": _OF_1977,
        "maintenance_base": "2 in³",
        "maintenance_proportional": "1 in³/gal",
        "notes": "The source gives only the sum: 7 in³ for a 5 gal draft, at slow flow too.",
    }
    yield {
        "shipped_as": "wholesale-second-hand",
        "name": "Wholesale meters",
        "kind": "rack-meter",
        "acceptance_proportional": "0.2 %",
        "maintenance_proportional": "0.3 %",
        "special_proportional": "0.5 %",
        **_HANDBOOK_44,
        **_SECOND_HAND,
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
        "source": "NIST Handbook 105-3",
        "acceptance_proportional": "0.02 %",
        **_SECOND_HAND,
    }
    for millilitres, tolerance in _CLASS_A_FLASKS.items():
        yield {
            "shipped_as": f"iso-1042-a-{millilitres}",
            "name": f"Class A flasks, {millilitres} mL",
            "kind": "flask",
            "source": "ISO 1042",
            "nominal": f"{millilitres} mL",
            "acceptance_base": f"{tolerance} mL",
            **_SECOND_HAND,
        }


def add_shipped_tolerances(**_: Any) -> None:
    """After each migration: add those that are missing, and leave the laboratory's edits alone."""
    if Tolerance._meta.db_table in connection.introspection.table_names():
        present = set(Tolerance.objects.values_list("shipped_as", flat=True))
        missing = [one for one in shipped_tolerances() if one["shipped_as"] not in present]
        Tolerance.objects.bulk_create([Tolerance(**one) for one in missing], ignore_conflicts=True)
