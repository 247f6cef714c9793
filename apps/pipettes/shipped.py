"""The limits that VolCal comes with. Each table waits for the laboratory to confirm it."""

import math
from typing import Any, NamedTuple

from django.db import connection

from .models import LimitTable

ABOVE = math.inf
_NOTES = (
    "These figures are from makers' pages and previews, not from the standard's own text. Check "
    "them against the standard, and then take “seen second-hand” out of the source."
)


class Shipped(NamedTuple):
    """The limits are in % of the nominal volume, by the band's upper end."""

    name: str
    apparatus: str
    channels: str
    is_default: bool
    unit: str
    systematic: dict[float, str]
    random: dict[float, str]

    @property
    def lines(self) -> list[list[str]]:
        def within(bands: dict[float, str], volume: float) -> str:
            return f"{next(limit for end, limit in bands.items() if volume <= end)} %"

        return [
            [
                "" if end == ABOVE else f"{end:g} {self.unit}",
                *(within(bands, end) for bands in (self.systematic, self.random)),
            ]
            for end in sorted({*self.systematic, *self.random})
        ]


# A burette has no default: its record does not say whether a motor drives it.
SHIPPED = {
    "iso-single": Shipped(
        *("single channel", "air-displacement", "one", True, "µL"),
        {5: "2.5", 10: "1.2", 50: "1.0", 5000: "0.8", ABOVE: "0.6"},
        {3: "2.0", 5: "1.5", 10: "0.8", 50: "0.5", ABOVE: "0.3"},
    ),
    "iso-multichannel": Shipped(
        *("multichannel", "air-displacement", "several", True, "µL"),
        {2: "8.0", 5: "5.0", 10: "2.4", 50: "2.0", ABOVE: "1.6"},
        {2: "8.0", 5: "3.0", 10: "1.6", 20: "1.0", 50: "0.8", ABOVE: "0.6"},
    ),
    "iso-positive": Shipped(
        *("positive displacement, type D2", "positive-displacement", "one", False, "µL"),
        {5: "2.5", 20: "2.0", 100: "1.4", ABOVE: "1.2"},
        {5: "1.5", 10: "1.0", 20: "0.8", 100: "0.6", ABOVE: "0.4"},
    ),
    "iso-motor-burette": Shipped(
        *("motor burette", "burette", "any", False, "mL"),
        {1: "0.6", 2: "0.5", 5: "0.3", ABOVE: "0.2"},
        {5: "0.1", 25: "0.07", 50: "0.05", ABOVE: "0.03"},
    ),
    "iso-manual-burette": Shipped(
        *("manual burette", "burette", "any", False, "mL"),
        {1: "0.6", 2: "0.5", 10: "0.3", ABOVE: "0.2"},
        {ABOVE: "0.1"},
    ),
    "iso-dispenser": Shipped(
        *("dispenser", "dispenser", "any", True, "mL"),
        {0.02: "2.0", 0.1: "1.5", 0.5: "1.0", ABOVE: "0.6"},
        {0.01: "1.0", 0.02: "0.5", 0.05: "0.4", 0.2: "0.3", ABOVE: "0.2"},
    ),
}


def add_shipped_limits(**_: Any) -> None:
    """After each migration: add those that are missing, and leave the laboratory's edits alone."""
    if LimitTable._meta.db_table not in connection.introspection.table_names():
        return
    present = set(LimitTable.objects.values_list("shipped_as", flat=True))
    missing = [
        LimitTable(
            shipped_as=key,
            name=f"ISO 8655, {one.name}",
            source="ISO 8655:2022, seen second-hand",
            volumes=LimitTable.Volumes.NOMINAL,
            notes=_NOTES,
            **{k: getattr(one, k) for k in ("apparatus", "channels", "is_default", "lines")},
        )
        for key, one in SHIPPED.items()
        if key not in present
    ]
    LimitTable.objects.bulk_create(missing, ignore_conflicts=True)
