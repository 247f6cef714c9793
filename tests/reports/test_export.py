import csv
import hashlib
import json

import pytest
from django.core.management import CommandError, call_command

from apps.calculations.engine import calculate


def test_export_writes_every_report_with_its_index(lab, flask_sheet, tmp_path, capsys):
    lab.laboratory.report_prefix, lab.customer.name = "../836/", "=1+1, Łódź"
    lab.laboratory.save()
    lab.customer.save()
    first = lab.issue(flask_sheet)
    second = lab.withdraw(lab.amend(first, "A name"), "Cracked")
    folder = tmp_path / "new" / "folder"
    for _ in range(2):
        call_command("export", folder)
    assert "Wrote 2 reports" in capsys.readouterr().out
    assert {path.parent for path in tmp_path.rglob("*") if path.is_file()} == {folder}
    assert len(list(folder.iterdir())) == 7

    with (folder / "index.csv").open(encoding="utf-8-sig", newline="") as index:
        rows = list(csv.DictReader(index))
    assert [
        (r["Report"], r["State"], r["Replaces"], r["Reason for the withdrawal"]) for r in rows
    ] == [
        (first.number, "superseded", "", ""),
        (second.number, "withdrawn", first.number, "Cracked"),
    ]
    assert rows[0]["Customer"] == "'=1+1, Łódź"
    pdf = (folder / rows[0]["PDF"]).read_bytes()
    assert (pdf, hashlib.sha256(pdf).hexdigest()) == (first.pdf, rows[0]["SHA-256 of the PDF"])
    assert (folder / rows[0]["XML"]).read_bytes() == first.xml
    replayed = calculate(json.loads((folder / rows[0]["Sheets"]).read_text()))
    assert replayed["results"]["volume"]["reported"] == "2000.709 mL ± 0.084 mL"


def test_export_names_a_folder_that_it_cannot_write(db, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(CommandError, match=r"Cannot write .*file"):
        call_command("export", tmp_path / "file")
