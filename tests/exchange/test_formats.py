"""A cell is what its spreadsheet shows, in each format. Other files are named for what they are."""

import csv
import io
import zipfile
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.exchange.files.shown import formatted_cell, rich_text
from apps.exchange.files.workbook import workbook_readings
from apps.exchange.kind import import_kinds
from apps.exchange.table import Options, read_table
from apps.records.access import Refused

from .importing import causes, kept, prepare, records, run

FORMATS = ["xlsx", "xls", "ods"]


def table_of(content):
    return read_table(content, import_kinds()["customers"].columns, Options())


def packed(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def parts_of(name):
    archive = zipfile.ZipFile(io.BytesIO(kept(name)))
    return {part: archive.read(part) for part in archive.namelist()}


def changed(name, part, old, new):
    parts = parts_of(name)
    assert old in parts[part]
    return packed(parts | {part: parts[part].replace(old, new, 1)})


@pytest.mark.parametrize("file_format", FORMATS)
def test_each_number_format_shows_what_libreoffice_shows(file_format):
    _, *shown = csv.reader(io.StringIO(kept("formats.csv").decode()))
    cells = [cells[1] for _, cells in table_of(kept(f"formats.{file_format}")).lines]
    assert [getattr(cell, "as_shown", cell) for cell in cells] == [row[1].strip() for row in shown]


@pytest.mark.parametrize("file_format", FORMATS)
def test_a_list_as_people_keep_it(lab, file_format):
    prepare(lab, "items")
    content = kept(f"items-as-kept.{file_format}")
    work = run(lab, "items", content)
    assert causes(work) == ""
    owner, glass = "Müller & Söhne (sample)", ("contain", "0.0000099 /°C", "20 °C")
    assert [row[:8] for row in records("items")] == [
        (owner, "flask", "A-007", "1.0 L", *glass, "0.05 %"),
        (owner, "flask", "B-007", "250 mL", *glass, "0.125 mL"),
        (None, "prover", "4471", "1155 in³", "deliver", "0.0000477 /°C", "60 °F", ""),
    ]
    assert [line.row for line in work.table.left_out] == [4, 8, 9]
    assert work.rows[2].note == "The footnote mark 1 in column C is left out."
    work = run(lab, "customers", content, worksheet="Contacts")
    for fault, cause in zip(work.faults, ["#DIV/0!", "into a date", "15 digits"], strict=True):
        assert cause in fault.cause
    assert work.rows[3].values == ["D", "5550101", "2024-03-04"]


@given(
    st.decimals("-99999", "99999", places=4),
    st.sampled_from(["0", "0.00", "#,##0.0", "0.00E+00", "General", "0.0_);(0.0)", "# ?/?"]),
)
def test_a_format_never_changes_a_quantity(value, code):
    number, *unit = formatted_cell(float(value), code, from_1904=False).split()
    assert (Decimal(number), unit) == (value, [])


def test_dates_count_from_the_workbooks_own_start():
    assert formatted_cell(45355, "d/m/yy", from_1904=False) == "2024-03-04"
    assert formatted_cell(45355 - 1462, "[$-409]d\\-mmm", from_1904=True) == "2024-03-04"


@pytest.mark.parametrize(
    ("runs", "text"),
    [
        (["9.9 × 10", "-6", " K", "-1"], "9.9 × 10⁻⁶ K⁻¹"),
        (["100 mL", "2"], "100 mL"),
        (["7.95 g/cm", "3"], "7.95 g/cm³"),
        (["Alder", "a)", " Dairy"], "Alder Dairy"),
        (["1", "st", " Floor"], "1st Floor"),
        (["10", "3"], "The raised 3 after 10 could be a power or a footnote."),
    ],
)
def test_raised_text_is_a_power_or_a_footnote(runs, text):
    assert rich_text([(run, bool(place % 2)) for place, run in enumerate(runs)]) == text


def test_sound_workbooks_with_oddities_are_read():
    name, sheet = "customers-styles-elsewhere.xlsx", "xl/worksheets/sheet1.xml"
    parts = parts_of(name)
    prefixed = parts[sheet].replace(b"<", b"<x:").replace(b"<x:/", b"</x:")
    for content in (
        changed(name, "xl/formats.xml", b"<fonts", b'<odd rgb="no colour"/><fonts'),
        changed(name, sheet, b'<row r="2"><c r="A2"', b"<row><c"),
        packed(parts | {"docProps/core.xml": b"not XML"}),
        packed(parts | {sheet: prefixed.replace(b"xmlns=", b"xmlns:x=")}),
        packed({part.upper().replace("/", "\\"): xml for part, xml in parts.items()}),
        packed({part: xml for part, xml in parts.items() if "formats" not in part}),
    ):
        assert table_of(content).lines == [(2, ["Alder Dairy", "5550100"])]


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b'\xef\xbb\xbf\r\n<html xmlns:x="urn:x"><table><tr><td>Name', "a web page"),
        ("<table><tr><td>Name".encode("utf-16"), "a web page"),
        ("<TABLE><TR><TD>Образец".encode("cp1251"), "a web page"),
        (b"MIME-Version: 1.0\n", "a web archive"),
        (b'<?xml?><W xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet>', "2003 XML"),
        (b'[\n {"name": "Alder Dairy"}]', "a JSON file"),
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "a PDF document"),
        (b"\x89PNG\r\n\x1a\n\0", "a picture"),
        (b"\x1f\x8b\x08\0", "a compressed archive"),
        (packed({"word/document.xml": ""}), "a Word document"),
        (packed({"Index/Document.iwa": ""}), "Numbers"),
        (packed({"customers.csv": "Name"}), "a ZIP archive"),
        (changed("customers-strict.xlsx", "_rels/.rels", b"book.xml", b"book.bin"), "XLSB"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage\0".encode("utf-16-le"), "has a password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_file_is_named_for_what_it_is(content, what):
    with pytest.raises(Refused, match=what):
        table_of(content)


def test_the_limits_hold_in_workbooks():
    ods, xlsx = ("customers-list.ods", "content.xml"), ("formats.xlsx", "xl/worksheets/sheet1.xml")
    row, cell = b"<table:table-row ", b"<table:table-cell "
    long = b"<row><c><v>1</v></c></row>" * 100_100
    for content, limit in (
        (changed(*ods, row, row + b'table:number-rows-repeated="1000000" '), "100,000 rows"),
        (changed(*ods, cell, cell + b'table:number-columns-repeated="16000" '), "200 columns"),
        (changed(*xlsx, b"</sheetData>", long + b"</sheetData>"), "100,000 rows"),
        (changed(*xlsx, b'r="B2"', b'r="XFD2"'), "200 columns"),
    ):
        with pytest.raises(Refused, match=limit):
            table_of(content)


@given(st.sampled_from(FORMATS), st.integers(4, 9000), st.binary(max_size=4))
def test_a_damaged_workbook_is_read_or_refused(file_format, place, damage):
    whole = kept(f"items-as-kept.{file_format}")
    content = whole[:place] + (damage and damage + whole[place + len(damage) :])
    try:
        lines = [line for reading in workbook_readings(content) for line in reading.lines()]
    except Refused as refusal:
        assert str(refusal).endswith(".")
    else:
        assert all(any(cells) for _, cells in lines)
