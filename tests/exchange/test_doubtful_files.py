"""What a file does not settle gets a question or an error, and then nothing is saved."""

import datetime
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from apps.accounts.models import Customer
from apps.exchange.dates import possible_orders, read_date
from apps.exchange.files.cells import MAX_IMPORT_BYTES, MAX_IMPORT_ROWS, MAX_UNPACKED_BYTES
from apps.exchange.files.text import decode
from apps.exchange.kind import import_kinds
from apps.exchange.question import Question
from apps.exchange.table import Options, read_table
from apps.records.access import Refused

from .importing import causes, prepare, records, run, sample

RESULTS = "Serial number;Date;Result\n"
ITEMS = "Owner,Kind,Serial number,Nominal value\n"


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def book_of(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def test_a_date_that_the_file_does_not_settle_gets_a_question(lab):
    prepare(lab, "results")
    content = f"{RESULTS}00123;03/04/2024;2000.7 mL\n"
    assert list(run(lab, "results", content).question.answers.values()) == [
        "3 April 2024 (day/month/year)",
        "4 March 2024 (month/day/year)",
    ]
    mixed = f"{content}00123;25/03/2023;2 L\n00123;03/25/2022;2 L\n"
    assert run(lab, "results", mixed).question.option == "dates"
    assert "Row 4, column B (Date)" in causes(run(lab, "results", mixed, dates="dmy"))
    assert records("results") == []
    run(lab, "results", content, dates="mdy")
    assert records("results")[0][1] == datetime.date(2024, 3, 4)


@given(
    st.lists(st.dates(datetime.date(1970, 1, 1), datetime.date(2040, 1, 1)), min_size=1),
    st.sampled_from(
        ["%d/%m/%Y", "%m/%d/%y", "%y-%m-%d", "%d.%m.%y", "%Y%m%d", "%d-%b-%y", "%A, %B %d, %Y"]
    ),
)
def test_dates_are_read_rightly_or_asked_about(dates, layout):
    texts = [day.strftime(layout) for day in dates]
    orders, doubtful = possible_orders(texts)
    readings = [[read_date(text, order) for text in texts] for order in orders]
    assert dates in readings if doubtful else readings == [dates]


@pytest.mark.parametrize(
    ("values", "mark", "meant"),
    [
        (["2,001 L"], ",", "2.001 L"),
        (["2,001 mL"], ".", "2001 mL"),
        (["2.001 mL", "2000,7 mL"], ",", "2001 mL"),
    ],
)
def test_an_ambiguous_number_never_follows_the_laboratorys_setting(lab, values, mark, meant):
    prepare(lab, "results")
    content = RESULTS + "".join(f"00123;202{n}-01-01;{v}\n" for n, v in enumerate(values))
    work = run(lab, "results", content)
    assert (work.question.option, work.faults[0].row) == ("decimal_mark", 2)
    assert records("results") == []
    run(lab, "results", content, decimal_mark=mark)
    assert records("results")[0][2] == meant


def test_errors_name_their_row_and_column_and_nothing_is_saved(lab):
    rows = [",weight,1,1 kg", "", ",weight,2,", ",vat,3,5", "Nobody,weight,4,1 kg", ",flask,5,1 L"]
    rows += [",weight,6,1,5 kg", ",weight,1.20E+04,1 kg", ",weight,7,1 L"]
    work = run(lab, "items", ITEMS + "\n".join(rows))
    assert [(fault.row, fault.column) for fault in work.faults] == [
        (4, "D (Nominal value)"),
        (5, "B (Kind)"),
        (6, "A (Owner)"),
        (8, "E"),
        (9, "C (Serial number)"),
        (10, "D (Nominal value)"),
    ]
    assert records("items") == []


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Образец", "cp1251"),
        ("Wrocław", "cp1250"),
        ("样品公司", "gbk"),
        ("견본 회사", "cp949"),
        ("見本会社", "cp932"),
        ("Söhne", "cp850"),
        ("Müller", "mac-roman"),
        ("Měřidla Dvořák", "cp1250"),
        ("Černý", "cp1250"),
        ("Győr", "cp1250"),
        ("Michał", "cp1250"),
        ("Gdańsk", "cp1250"),
        ("Şişe", "cp1254"),
        ("Muñoz", "cp850"),
        ("Málaga", "cp850"),
        ("García", "cp850"),
        ("Muñoz", "mac-roman"),
        ("García", "mac-roman"),
        ("Díaz", "mac-roman"),
        ("León", "mac-roman"),
        ("José", "mac-roman"),
        ("Søren", "cp1252"),
        ("São João", "cp1252"),  # the Romanian ă has the same byte
    ],
)
def test_a_code_page_in_doubt_gets_a_question(name, encoding):
    content = f"Phone,Name\n1,{name}\n".encode(encoding)
    with pytest.raises(Question) as asked:
        decode(content)
    assert asked.value.answers[encoding].startswith(f"{name} (")
    assert decode(content, encoding)[0] == f"Phone,Name\n1,{name}\n"


@pytest.mark.parametrize(
    "name", ["Muñoz García", "Société Française", "O’Brien’s “Best” – 5 in³ at 20 °C", "Conceição"]
)
def test_text_that_can_only_be_western_gets_no_question(name):
    assert decode(name.encode("cp1252")) == (name, "Windows-1252")


def test_a_row_of_units_under_the_header(lab):
    prepare(lab, "results")
    run(lab, "results", f"{RESULTS};;(cu in)\n12E3;2024-03-04;1155,2\n")
    assert records("results")[0][2] == "1155.2 in³"


def test_a_columns_own_heading_wins_over_another_word_for_it(lab):
    work = run(lab, "customers", "Remarks,Name,Notes\nother,Acme,ours\n")
    assert (work.table.sources[0].column, Customer.objects.get(name="Acme").notes) == (None, "ours")


def test_an_unquoted_decimal_comma_does_not_become_two_values(lab):
    prepare(lab, "results")
    content = "Serial number,Date,Result (mL),U (mL)\n00123,2024-03-04,2000,71,\n"
    assert "“2000,71” may be one number" in causes(run(lab, "results", content))
    assert causes(run(lab, "results", content.replace("2000,71", "2000.71,0.09"))) == ""


def test_a_blank_correction_is_not_zero(lab):
    work = run(lab, "standards", sample("standards").replace(b"-0.12", b""))
    assert causes(work) == "Row 2, column I (Correction (mg)): This is blank."


def test_a_record_changes_only_on_request_and_a_blank_erases_nothing(lab):
    run(lab, "customers", "Name,Phone,Contact\nAcme,1,Stores\n")
    content = "Name,Phone,Contact\nACME,2,\n"
    assert run(lab, "customers", content).rows[0].differences == "Phone is “1” on record"
    stored = Customer.objects.values_list("phone", "contact").filter(name="Acme")
    assert stored.get() == ("1", "Stores")
    assert run(lab, "customers", content, update=True).counts == {"updated": 1}
    assert stored.get() == ("2", "Stores")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("Name\n", "no rows"),
        ("Firma,Ort\nA,B\n", "no column “Name”"),
        ("Client,Company\nA,B\n", "Columns A and B are both"),
        ('Name,Phone\nA,1\n"B,2\nC,3\n', "Row 3 opens a quotation mark"),
        ("Name,Phone\nA,1\nA,2\n", "Row 2 is the same record"),
        (b"Name\nM\xc3\xbcller\nS\xf6hne\n", "Line 3 is not in the same encoding"),
        (b"\xd0\xcf\x11\xe0", "XLS workbook"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"Name\nA \0 and so on", "neither"),
        pytest.param(b"x" * (MAX_IMPORT_BYTES + 1), "at most 25 MB", id="bytes"),
        pytest.param("Name\n" + "A\n" * (MAX_IMPORT_ROWS + 1), "100,000 rows", id="rows"),
        pytest.param("Name" + ",x" * 200 + "\nA\n", "200 columns", id="columns"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(lab, content, cause):
    assert cause in causes(run(lab, "customers", content))
    assert Customer.objects.count() == 1


def test_a_workbook_is_refused_by_its_unpacked_size(lab):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        archive.infolist()[0].file_size = MAX_UNPACKED_BYTES + 1
    assert "unpack to at most 200 MB" in causes(run(lab, "customers", content.getvalue()))


def test_a_workbooks_cells_without_a_value_are_errors(lab):
    book = book_of(["Name", "Phone"], ["A", "=1+1"], ["B", "#REF!"], ["C", datetime.date.today()])
    work = run(lab, "customers", saved(book))
    assert [fault.row for fault in work.faults] == [2, 3, 4]


def test_an_owner_merged_down_several_rows_owns_them_all(lab):
    rows = [[lab.customer.name, "weight", 1, "1 kg"], [None, "weight", 2.0, "1 kg"]]
    book = book_of(ITEMS.strip().split(","), *rows, [None, "weight", 3, "1 kg"])
    book.active.merge_cells("A2:A3")
    run(lab, "items", saved(book))
    owners = [(row[2], row[0]) for row in records("items")]
    assert owners == [("1", lab.customer.name), ("2", lab.customer.name), ("3", None)]


def test_two_fitting_worksheets_get_a_question(lab):
    book = book_of(["Name"], ["A"])
    book.copy_worksheet(book.active)["A2"] = "B"
    assert list(run(lab, "customers", saved(book)).question.answers) == ["Sheet", "Sheet Copy"]
    assert run(lab, "customers", saved(book), worksheet="sheet copy").rows[0].values == ["B"]


@given(st.binary(max_size=60) | st.text(',;\t"\r\n\ufeffName\0=', max_size=30).map(str.encode))
def test_no_bytes_crash_the_reader(content):
    try:
        table = read_table(content, import_kinds()["customers"].columns, Options())
    except Refused as refusal:
        assert str(refusal).endswith((".", "?"))
    else:
        assert all(number > table.header_row for number, _ in table.lines)
