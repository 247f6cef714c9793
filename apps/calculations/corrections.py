"""Changes that put a wrong result right, and how an earlier result is calculated again.

A procedure asks `work.is_corrected(correction)` and keeps the old arithmetic in the other branch.
Replay takes that branch to show that a report is exactly what its release calculated, so a
correction can explain nothing but its own effect.
"""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple


class Correction(NamedTuple):
    name: str  # stored with outcomes, so it never changes
    title: str  # what is right now, in a sentence for a supervisor


def corrections_of(outcome: Mapping[str, Any]) -> Collection[str]:
    """The names of the corrections that took part in a stored outcome."""
    return set(outcome.get("corrections", ()))
