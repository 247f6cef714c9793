"""Each kind of import, saved in each way, gives the records that are written out here."""

import csv
import datetime
import io
import re
from datetime import date

import pytest
from django.db import transaction
from openpyxl import Workbook

from .importing import KINDS, causes, prepare, records, run, sample, sample_rows

MULLER, FUELS = "Müller & Söhne (sample)", "Example Fuels (sample)"
REFERENCE, SET = "Sample Reference Laboratory", "Imported sample set"
WEIGHT = {"density": "7.95 g/cm³", "expanded_uncertainty": "0.25 mg"}
THERMOMETER = {"correction": "0.02 °C", "expanded_uncertainty": "0.01 °C", "k": "2"}
# fmt: off
EXPECTED = {
    "customers": [
        (MULLER, "Front desk", "desk@mueller.example", "+1 555 0100", "3 Specimen Street, Unit 4"),
        (FUELS, "", "fuels@fuels.example", "0555 0101", ""),
        ("O’Brien, Ltd (sample)", "Stores", "", "", "5 Specimen Street"),
    ],
    "items": [
        (MULLER, "flask", "00123", "2000 mL", "contain", "0.000025 /°C", "20 °C", "0.60 mL", "",
         None),
        (FUELS, "test-measure", "12E3", "5 gal", "deliver", "0.0000265 /°F", "60 °F", "0.05 %",
         "1 in³", 12),
        (None, "flask", "CHK-7", "1000 mL", "contain", "0.0000099 /°C", "20 °C", "", "", None),
    ],
    "standards": [
        ("IMP-1", "weight", SET, "0042", date(2023, 3, 25), date(2024, 3, 25),
         WEIGHT | {"correction": "-0.12 mg", "k": "2"}),
        ("IMP-1", "weight", SET, "0107", date(2024, 3, 4), date(2025, 3, 4),
         WEIGHT | {"correction": "0.08 mg", "k": "2.05"}),
        ("IMP-2", "thermometer", None, "0108", date(2024, 4, 3), date(2025, 4, 3), THERMOMETER),
    ],
    "results": [
        ("00123", date(2019, 5, 21), "2000.71 mL", "0.09 mL", REFERENCE, "0815"),
        ("00123", date(2022, 6, 7), "2000.69 mL", "", "", ""),
        ("12E3", date(2021, 11, 2), "1155.12 in³", "0.21 in³", REFERENCE, "21/044"),
    ],
    "check-standards": [
        ("Litre flasks", date(2024, 1, 15), 1000.02),
        ("Litre flasks", date(2024, 2, 1), 999.98),
        ("Litre flasks", date(2024, 2, 1), 999.98),
    ],
}
# fmt: on


def text(rows, encoding="utf-8", **dialect):
    written = io.StringIO()
    csv.writer(written, **dialect).writerows(rows)
    return written.getvalue().encode(encoding)


def rewritten(rows, pattern, replacement):
    return [[re.sub(pattern, replacement, cell) for cell in row] for row in rows]


def workbook(rows):
    """As a spreadsheet holds it: numbers and dates as such, and zeros in a format."""
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Records")
    for number, row in enumerate(rows, 3):
        for column, value in enumerate(row, 2):
            cell = sheet.cell(number, column, value or None)
            if re.fullmatch(r"\d{4}-\d\d-\d\d", value):
                cell.value = datetime.datetime.fromisoformat(value)
            elif re.fullmatch(r"0\d+", value):
                cell.value, cell.number_format = int(value), "0" * len(value)
            elif re.fullmatch(r"-?\d+(\.\d+)?", value):
                cell.value = float(value)
            elif value == "0.05 %":
                cell.value, cell.number_format = 0.0005, "0.00%"
            elif value == "0.60 mL":
                cell.value, cell.number_format = 0.6, '0.00 "mL"'
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


ISO = r"^(\d{4})-(\d\d)-(\d\d)$"
WAYS = {
    "a byte-order mark": lambda rows: text(rows, "utf-8-sig"),
    "UTF-16 with tabs": lambda rows: text(rows, "utf-16", delimiter="\t"),
    "UTF-16 without a mark": lambda rows: text(rows, "utf-16-be"),
    "Windows-1252": lambda rows: text(rows, "cp1252"),
    "old Mac line ends": lambda rows: text(rows, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "semicolons and decimal commas": lambda rows: (
        b"sep=;\n" + text(rewritten(rows, r"^(-?\d+)\.(\d)", r"\1,\2"), delimiter=";")
    ),
    "a title": lambda rows: text([["Name, date; and kind"], ["Printed", "2024"], [], *rows]),
    "empty rows": lambda rows: text([r for row in rows for r in (row, [], [""] * 30)]),
    "a ruled line": lambda rows: text([rows[0], ["", "-", "-----"], *rows[1:]]),
    "capitals": lambda rows: text([[h.upper() for h in rows[0]], *rows[1:]]),
    "padding": lambda rows: text(rewritten(rows, r"^(.*)$", " \\1\u00a0")),
    "another order": lambda rows: text([row[::-1] for row in rows]),
    "a repeated header": lambda rows: text([*rows[:2], rows[0], *rows[2:]]),
    "day first": lambda rows: text(rewritten(rows, ISO, r"\3.\2.\1")),
    "month first": lambda rows: text(rewritten(rows, ISO, r"\2/\3/\1 12:00 AM")),
    "a workbook": workbook,
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_gives_the_same_records_however_it_was_saved(lab, kind):
    prepare(lab, kind)
    for way, save in WAYS.items():
        with transaction.atomic():
            assert causes(run(lab, kind, save(sample_rows(kind)))) == "", way
            assert records(kind) == EXPECTED[kind], way
            transaction.set_rollback(True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_preview_saves_nothing_and_a_second_import_adds_nothing(lab, kind):
    prepare(lab, kind)
    count = len(sample_rows(kind)) - 1
    assert run(lab, kind, sample(kind), save=False).counts == {"new": count}
    assert records(kind) == []
    assert run(lab, kind, sample(kind)).counts == {"new": count}
    assert run(lab, kind, workbook(sample_rows(kind))).counts == {"same": count}
    assert records(kind) == EXPECTED[kind]
