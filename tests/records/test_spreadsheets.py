import csv
import datetime
import io

import pytest
from openpyxl import load_workbook

from apps.records.spreadsheets import csv_bytes, unguarded, xlsx_bytes

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1", " =1", "'=1", "#N/A"]


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", FORMULAS[:-1])
def test_a_csv_cell_is_never_a_formula_and_can_be_read_back(text):
    [[heading], [cell]] = csv_rows(csv_bytes([text], [[text]]))
    assert heading == cell == f"'{text}"
    assert unguarded(cell) == text


def test_numbers_in_a_csv_file_stay_numbers():
    row = [-0.25, "-0.250", 7, None, datetime.date(2024, 3, 4), True, "20 °C", "'t Hooft"]
    expected = ["-0.25", "-0.250", "7", "", "2024-03-04", "yes", "20 °C", "'t Hooft"]
    assert csv_rows(csv_bytes(["a"], [row]))[1] == expected


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers():
    moment = datetime.datetime(2024, 3, 4, 5, 6, tzinfo=datetime.UTC)
    rows = [[*FORMULAS, "00123", "bell\x07"], [-0.25, moment, "", float("inf")]]
    sheet = load_workbook(io.BytesIO(xlsx_bytes(["=A1"], rows, "Jobs: a/b"))).active
    assert [(cell.value, cell.data_type) for cell in [sheet["A1"], *sheet[2]]] == [
        (text, "s") for text in ["=A1", *FORMULAS, "00123", "bell"]
    ]
    assert [c.value for c in sheet[3]][:4] == [-0.25, moment.replace(tzinfo=None), None, "inf"]
