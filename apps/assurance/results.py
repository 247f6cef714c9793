"""The results of an outcome that can be followed from one calibration to the next."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from apps.calculations.outcomes.outcome import Outcome, Value, is_value
from apps.calculations.outcomes.tables import single_results, value_text
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import UNITS


class Followed(NamedTuple):
    """`name` is the same in each calibration. `runs` are its replicates, in SI units."""

    name: str
    result: Value
    runs: list[float]


def in_si(result: Value) -> float:
    return UNITS[result["unit"]].to_si(result["value"])


def vessel_volume_name(basis: str, reference_temperature: str) -> str:
    return f"Volume {'contained' if basis == 'contain' else 'delivered'} at {reference_temperature}"


def followed_results(outcome: Outcome) -> list[Followed]:
    """The main result, those like it, and the measured rows of its tables."""
    singles = single_results(outcome, details=False)
    keys = {id(result): key for key, result in outcome["results"].items()}
    followed: list[Followed] = []
    # A meter's test may state no uncertainty. Its first result is then its error.
    is_test = bool(outcome["verdict"] and outcome["procedure"]["reports_runs"])
    measured = [result for result in singles if "expanded_uncertainty" in result]
    for result in measured or (singles[:1] if is_test else []):
        runs = _replicates(outcome["runs"], keys[id(result)], result)
        if name := _certified_name(outcome["certificate"], result):
            followed.insert(0, Followed(name, result, runs))
        else:
            followed.append(Followed(result["label"], result, runs))
    named: dict[str, Followed] = {}
    alike = [one for one in followed if _is_alike(one.result, followed[0].result)]
    for one in (*alike, *_in_tables(outcome)):
        named.setdefault(one.name, one)
    return list(named.values())


def _is_alike(result: Value, main: Value) -> bool:
    """A contained volume is followed beside a delivered one. A fit's coefficients are not."""
    is_of_a_kind = UNITS[result["unit"]].dimension is UNITS[main["unit"]].dimension
    return is_of_a_kind and math.isclose(in_si(result), in_si(main), rel_tol=0.1)


def _certified_name(certificate: dict[str, str], result: Value) -> str:
    """Procedures word a vessel's volume differently, and the certificate says what it is."""
    try:
        volume = parse_quantity(certificate["volume"])
        name = vessel_volume_name(certificate["basis"], certificate["reference_temperature"])
    except (KeyError, UnreadableError):
        return ""
    return name if math.isclose(volume, in_si(result), rel_tol=1e-10) else ""


def row_name(row: dict[str, Any]) -> str:
    """A row's first cell, such as a buret's mark, tells its results from the other rows'.

    Where it does not, as with a pipette's channels, a value names its row under "of".
    """
    if named := [cell["of"] for cell in row.values() if is_value(cell) and "of" in cell]:
        return str(named[0])
    head = next(iter(row.values()))
    return f"{head['label'].lower()} {value_text(head)}" if is_value(head) else str(head)


def _in_tables(outcome: Outcome) -> Iterator[Followed]:
    for rows in outcome["results"].values():
        for row in rows if isinstance(rows, list) else ():
            (head_key, head), *cells = row.items()
            words = row_name(row)
            runs = [run for run in outcome["runs"] if _same(run.get(head_key), head)]
            for key, cell in cells:
                if is_value(cell) and "expanded_uncertainty" in cell and not cell.get("detail"):
                    yield Followed(f"{cell['label']}, {words}", cell, _replicates(runs, key, cell))


def _same(one: Any, other: Any) -> bool:
    if is_value(one) and is_value(other):
        return math.isclose(in_si(one), in_si(other), rel_tol=1e-9)
    return bool(one == other)


def _replicates(runs: list[dict[str, Any]], key: str, result: Value) -> list[float]:
    """Runs name a value as the result does, or as the result before a correction."""
    counted = [run for run in runs if not run.get("excluded")]
    names = [name for name in (counted[0] if counted else ()) if key.startswith(name)]
    cells = [run.get(max(names, key=len)) for run in counted] if names else []
    dimension = UNITS[result["unit"]].dimension
    return [
        in_si(c) for c in cells if c and is_value(c) and UNITS[c["unit"]].dimension is dimension
    ]
