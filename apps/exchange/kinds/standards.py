"""A row is a standard, with one of its certificates. Further rows add further certificates."""

from dataclasses import replace

from apps.standards.forms import CertificateForm, StandardForm, WeightSetForm
from apps.standards.kind import CertificateValue, kind_choices, standard_kinds
from apps.standards.models import Certificate, Standard, WeightSet

from ..columns import Column, ColumnType, spellings
from ..kind import Batch, Change, ImportKind, Row, RowError, Stored, name_key
from .customers import NOTES
from .items import BASES, MAKER, MODEL, NOMINAL, SERIAL

_CHANGES: list[Change] = ["new", "updated", "differs", "same"]  # the first stands for the row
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


def _store(row: Row, batch: Batch) -> Stored:
    known = batch.index(_standards).get(row["code"])
    if known and known.kind != row["kind"]:
        raise RowError(("kind", f"This ID belongs to {known}."))
    own = {value.key for value in standard_kinds()[row["kind"]].values}
    if foreign := [c.key for c in _VALUES if row[c.key] and c.key not in own]:
        cause = f"A certificate of the kind “{row['kind']}” has no such value."
        raise RowError(*((key, cause) for key in foreign))
    values = row | {"weight_set": row["weight_set"] and _weight_set_id(row["weight_set"], batch)}
    stored = [batch.store(StandardForm, values, known or Standard())]
    standard = batch.index(_standards)[row["code"]] = stored[0].record
    if any(row[column.key] for column in (*_CERTIFICATE, *_VALUES)):
        alike = standard.certificates.filter(number__iexact=row["number"], date=row["date"] or None)
        certificate = (known and alike.first()) or Certificate(standard=standard)
        stored.append(batch.store(CertificateForm, row, certificate))
    change = min((one.change for one in stored), key=_CHANGES.index)
    return Stored(change, standard, "; ".join(one.differences for one in stored if one.differences))


def _value_columns() -> list[Column]:
    """One column for each key that any kind of certificate holds."""
    by_key: dict[str, list[tuple[str, CertificateValue]]] = {}
    for kind in sorted(standard_kinds().values(), key=lambda kind: kind.name != "weight"):
        for value in kind.values:
            by_key.setdefault(value.key, []).append((kind.name, value))
    columns = []
    for key, uses in by_key.items():
        first = uses[0][1]
        form: ColumnType = (
            "choice" if first.choices else "quantity" if first.dimension else "number"
        )
        also = "|".join([*(value.label for _, value in uses), _OTHER_HEADINGS.get(key, "")])
        choices = BASES if key == "basis" else spellings([c for _, v in uses for c in v.choices])
        hint = f"For: {', '.join(name for name, _ in uses)}."
        columns.append(Column(key, first.label, form, also, choices=choices, hint=hint))
    return columns


_STANDARD = [
    Column("code", "ID", "code", "Standard|Standard ID|Identifier", required=True),
    Column("kind", "Kind", "choice", "Type", required=True, choices=spellings(kind_choices())),
    NOMINAL,
    Column("weight_set", "Weight set", also="Set", hint="A new name adds the set."),
    MAKER,
    MODEL,
    replace(SERIAL, required=False),
    Column("out_of_service", "Out of service because"),
    NOTES,
]
_CERTIFICATE = [
    Column("number", "Certificate number", "code", "Certificate|Report number"),
    Column("issuer", "Issued by", also="Calibrated by|Laboratory"),
    Column("date", "Date of calibration", "date", "Calibration date|Cal date|Calibrated"),
    Column("due", "Due date", "date", "Cal due|Calibration due|Next due|Valid until|Expires"),
]
_VALUES = _value_columns()
_SUMMARY = "A standard is known by its ID. Give it one row for each of its certificates."
_COLUMNS = [*_STANDARD, *_CERTIFICATE, *_VALUES]
_TITLE = "Standards with certificates"

KINDS = [(30, ImportKind("standards", _TITLE, _SUMMARY, _COLUMNS, _store, "standards"))]
