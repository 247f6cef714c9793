"""A row is a standard, with one of its certificates. Further rows add further certificates."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from apps.standards.forms import CertificateForm, StandardForm, WeightSetForm
from apps.standards.kind import CertificateValue, kind_choices, standard_kinds
from apps.standards.models import Certificate, Standard, WeightSet

from ..columns import Column, ColumnType, plain, spellings, unit_column
from ..gaps import Group
from ..kind import Batch, Change, ImportKind, Row, RowError, Stored, name_key
from .customers import NOTES
from .items import BASES, KIND, MAKER, MODEL, NOMINAL, OWN_ID, SERIAL

_CHANGES: list[Change] = ["new", "updated", "differs", "same", "repeat"]  # the first counts
_SHARED_BY_MANY = ("k", "density", "basis", "expansion", "reference_temperature")
_OTHER_HEADINGS = {"expanded_uncertainty": "U|Uncertainty", "k": "Coverage factor", "dof": "df"}


def _standards() -> dict[str, Standard]:
    return {standard.code: standard for standard in Standard.objects.all()}


def _weight_sets() -> dict[str, WeightSet]:
    return {name_key(weight_set.name): weight_set for weight_set in WeightSet.objects.all()}


def _weight_set_id(name: str, batch: Batch) -> str:
    known = batch.index(_weight_sets)
    if name_key(name) not in known:
        try:
            known[name_key(name)] = batch.store(WeightSetForm, {"name": name}, WeightSet()).record
        except RowError as error:
            raise RowError(*(("weight_set", cause) for _, cause in error.causes)) from None
    return str(known[name_key(name)].pk)


def _certificates() -> dict[tuple[int, str, str], list[Certificate]]:
    known = defaultdict(list)
    for one in Certificate.objects.select_related("standard"):
        known[one.standard_id, name_key(one.number), one.date.isoformat()].append(one)
    return known


def _store(row: Row, batch: Batch) -> Stored:
    known = batch.index(_standards).get(row["code"])
    if known and known.kind != row["kind"]:
        raise RowError(("kind", f"This ID belongs to {known}."))
    own = {value.key for value in standard_kinds()[row["kind"]].values}
    if foreign := [c.key for c in _VALUES if row[c.key] and c.key not in own]:
        cause = f"A certificate of the kind “{row['kind']}” has no such value."
        raise RowError(*((key, cause) for key in foreign))
    values = row | {"weight_set": row["weight_set"] and _weight_set_id(row["weight_set"], batch)}
    stored = batch.store(StandardForm, values, known or Standard(), alike="")
    standard = batch.index(_standards)[row["code"]] = stored.record
    stated = [column.key for column in (*_CERTIFICATE, *_VALUES) if row[column.key]]
    if stated in ([], ["due"]):
        return stored._replace(note="A due date alone makes no certificate.") if stated else stored
    certificate = _store_certificate(row, standard, batch)
    if stored.change == "repeat":  # as it should be, on the row of a further certificate
        return certificate._replace(record=standard)
    change = min(stored.change, certificate.change, key=_CHANGES.index)
    differences = "; ".join(filter(None, (stored.differences, certificate.differences)))
    return Stored(change, standard, differences)


def _store_certificate(row: Row, standard: Standard, batch: Batch) -> Stored:
    """A void certificate and its replacement may share their number and date."""
    alike = batch.index(_certificates)[standard.pk, name_key(row["number"]), row["date"]]
    as_void = [one for one in alike if one.voided == row["voided"]]
    if known := as_void or [one for one in alike if not batch.is_new(one)]:
        return batch.store(CertificateForm, row, known[0])
    new = Certificate(standard=standard)
    stored = batch.store(CertificateForm, row, new, alike=standard.kind)
    if row["voided"]:  # the form offers this only for a certificate that exists
        batch.store(CertificateForm, row, new)
    alike.append(new)
    return stored


def _group_of(key: str, row: Row, batch: Batch) -> Group:
    if key == "kind":
        return Group()
    return Group(row["kind"], f"for “{standard_kinds()[row['kind']].label}”")


def exported(standards: Iterable[Standard]) -> Iterator[tuple[Standard, list[Any]]]:
    """Each standard with the cells of each of its certificates, under `EXPORTED`."""
    for standard in standards:
        certificates = list(standard.certificates.all())[::-1]
        for one in certificates:
            head = [getattr(one, column.key) for column in _CERTIFICATE]
            yield standard, [*head, *(one.values.get(column.key) for column in _VALUES)]
        if not certificates:
            yield standard, [None] * len(EXPORTED)


def _value_columns() -> list[Column]:
    """One column for each key that any kind of certificate holds."""
    by_key: dict[str, list[tuple[str, CertificateValue]]] = {}
    for kind in sorted(standard_kinds().values(), key=lambda kind: kind.name != "weight"):
        for value in kind.values:
            by_key.setdefault(value.key, []).append((kind.name, value))
    columns: list[Column] = []
    for key, uses in by_key.items():
        first = uses[0][1]
        form: ColumnType = "quantity" if any(v.dimension for _, v in uses) else "number"
        also = "|".join([*(value.label for _, value in uses), _OTHER_HEADINGS.get(key, "")])
        choices = BASES if key == "basis" else spellings([c for _, v in uses for c in v.choices])
        is_taken = any(plain(column.heading) == plain(first.label) for column in columns)
        columns.append(
            Column(
                key,
                f"{first.label}: {key.replace('_', ' ')}" if is_taken else first.label,
                "choice" if first.choices else form,
                also,
                choices=choices,
                is_asked=key in _SHARED_BY_MANY,
                hint=f"For: {', '.join(name for name, _ in uses)}.",
            )
        )
    return columns


_KINDS = spellings(
    kind_choices(),
    weight="Mass|Test weight|Mass standard|Reference weight",
    balance="Scale|Analytical balance|Electronic balance|Weighing balance",
    prover="Test measure|Flask|Volumetric flask|Slicker-plate standard",
    timer="Stopwatch",
)
_STANDARD = [
    Column(
        "code",
        "ID",
        "code",
        "Standard|Standard ID|Identifier",
        perhaps=f"{OWN_ID.perhaps}|{OWN_ID.also}",
        required=True,
    ),
    replace(KIND, also="Type", choices=_KINDS, required=True, is_asked=True),
    replace(NOMINAL, takes_row_unit=True),
    unit_column("the nominal value"),
    Column("weight_set", "Weight set", also="Set", hint="A new name adds the set."),
    MAKER,
    MODEL,
    replace(SERIAL, required=False),
    Column("out_of_service", "Out of service because"),
    NOTES,
]
_CERTIFICATE = [
    Column(
        "number",
        "Certificate number",
        "code",
        "Certificate|Report number",
        perhaps="Calibration certificate number|Calibration certificate|Certificate ID"
        "|Certificate reference|Test report number",
    ),
    Column(
        "issuer",
        "Issued by",
        also="Calibrated by|Laboratory",
        perhaps="Calibration laboratory|Calibration lab|Calibration agency|Lab",
        is_asked=True,
    ),
    Column(
        "date",
        "Date of calibration",
        "date",
        "Calibration date|Cal date|Calibrated",
        perhaps="Last calibration|Last calibration date|Certificate date",
    ),
    Column(
        "due",
        "Due date",
        "date",
        "Cal due|Calibration due|Next due|Valid until|Expires",
        perhaps="Valid up to|Valid till|Valid to|Valid through|Next calibration|Expiry date|Expiry"
        "|Next calibration date|Next calibration due|Next calibration due date|Next due date"
        "|Calibration due date|Expiration date|Recalibration date|Recalibration due",
    ),
    Column("voided", "Void because"),
]
_VALUES = _value_columns()
EXPORTED = [column.heading for column in (*_CERTIFICATE, *_VALUES)]
_SUMMARY = "A standard is known by its ID. Give it one row for each of its certificates."
_COLUMNS = [*_STANDARD, *_CERTIFICATE, *_VALUES]
_TITLE = "Standards with certificates"

KINDS = [
    (
        30,
        ImportKind(
            "standards", _TITLE, _SUMMARY, _COLUMNS, _store, "standards", group_of=_group_of
        ),
    )
]
