import copy
import hashlib
import io
from contextlib import contextmanager

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.urls import reverse

from apps.assurance.impacts.impact import affected_reports
from apps.assurance.models import Validation
from apps.assurance.software_validation import replay, stored_files
from apps.calculations.engine import calculate
from apps.datasheets.models import DataSheet
from apps.records.examples import example_names, load_example
from apps.reports.models import Capability, Report, Withdrawal
from apps.standards.models import Standard
from tests.pages import pdf_text


@pytest.fixture
def report(lab, flask_sheet, quick_pdfs, monkeypatch):
    monkeypatch.setattr(replay, "example_names", lambda: ["glassware/sop14-as-printed"])
    return lab.issue(flask_sheet)


@contextmanager
def behind_the_triggers():
    """As someone with the database's own password could: with the triggers off."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        yield cursor
        cursor.execute("SET LOCAL session_replication_role = origin")


def tamper(report, **columns):
    with behind_the_triggers():
        Report.objects.filter(pk=report.pk).update(**columns)


def verify(*arguments):
    printed = io.StringIO()
    try:
        call_command("verify", *arguments, stdout=printed)
    except SystemExit as stop:
        return stop.code, printed.getvalue()
    return 0, printed.getvalue()


def test_an_untouched_laboratory_gives_a_clean_record(lab, flask_sheet, tmp_path, client_of):
    lab.issue(flask_sheet)
    status, printed = verify("--record", str(tmp_path / "record.pdf"))
    assert status == 0
    assert "Reports: 1 of 1" in printed
    assert f"Checked {len(example_names())} examples and 1 report: no differences." in printed
    text = pdf_text((tmp_path / "record.pdf").read_bytes())
    for words in ("No difference was found", "ISO/IEC 17025, 7.11", "Issued reports replayed: 1"):
        assert words in text
    assert "A 2 L flask with the printed air density NIST SOP 14, Appendix A 6 Agrees" in text
    assert "volcal verify" in client_of(lab.technician).get(reverse("validations")).text


@pytest.mark.parametrize(
    ("path", "changed", "said"),
    [
        ("outcome.results.volume.value", 2000.7088, "Volume: its value was issued as 2000.7088"),
        ("outcome.results.volume.expanded_uncertainty", 0.08, "its expanded uncertainty was"),
        ("outcome.results.volume.reported", "2000 mL", "its reported was issued as 2000 mL"),
        ("outcome.runs.1.volume.value", 2000.0, "Run 2, volume: its value"),
        ("outcome.verdict", "pass", "Verdict was issued as pass"),
        ("sheet.runs.0.filled", "2648.748 g", "is not the sheet that was approved"),
        ("sheet.runs.0.filled", "heavy", "can no longer be calculated"),
        ("outcome.results", {}, "is not the sheet that was approved"),
        ("outcome.procedure", 7, "is damaged"),
    ],
)
def test_a_changed_result_is_noticed(report, path, changed, said):
    content = copy.deepcopy(report.content)
    *parents, last = path.split(".")
    node = content["parts"][0]
    for key in parents:
        node = node[int(key) if key.isdigit() else key]
    node[last] = changed
    tamper(report, content=content)
    status, printed = verify()
    assert status == 1
    assert any(report.number in line and said in line for line in printed.splitlines())


@pytest.mark.parametrize("with_its_hash", [False, True])
def test_a_changed_pdf_is_noticed(report, with_its_hash):
    pdf = bytes(report.pdf) + b" "
    tamper(report, pdf=pdf, **{"sha256": hashlib.sha256(pdf).hexdigest()} if with_its_hash else {})
    status, printed = verify()
    assert status == 1
    assert f"Report {report.number}: The PDF has the SHA-256 hash" in printed
    assert "1 difference." in printed


def test_the_files_inside_the_pdf_show_a_changed_xml_or_sheet(lab, flask_sheet, monkeypatch):
    report = lab.issue(flask_sheet)
    xml = bytes(report.xml)

    def differences():
        return next(replay.replay_reports()).differences

    with monkeypatch.context() as patch:
        patch.delattr(stored_files, "_attachments")  # an intact PDF needs no parsing
        assert differences() == []
    for changed in (xml.replace(b"321", b"322"), b""):
        tamper(report, xml=changed)
        assert differences() == ["The stored XML is not the one that its PDF carries."]

    # A forgery that agrees with itself: the reading, its result and the approved sheet.
    content = copy.deepcopy(report.content)
    (part,) = content["parts"]
    part["sheet"]["runs"][0]["filled"] = "2648.748 g"
    part["outcome"] = calculate(part["sheet"])
    tamper(report, xml=xml, content=content)
    with behind_the_triggers():
        DataSheet.objects.update(document=part["sheet"], outcome=part["outcome"])
    assert differences() == ["The frozen sheets are not those that its PDF carries."]


def test_a_changed_or_removed_record_is_noticed(lab, report):
    lab.withdraw(report, "A wrong flask")
    assert verify()[0] == 0
    tamper(report, headline="2000 mL", customer=lab.add_customer("Another"))
    with behind_the_triggers():
        Withdrawal.objects.all().delete()
    status, printed = verify()
    assert status == 1
    for said in ("is 2000 mL now", "Its customer id was issued as", "a withdrawal, which is gone"):
        assert said in printed
    with behind_the_triggers() as cursor:
        cursor.execute("DELETE FROM reports_reportpart; DELETE FROM reports_report")
    status, printed = verify()
    assert status == 1
    assert f"Report {report.number}: The history records its issue, and it is gone." in printed


def test_a_changed_calculation_is_noticed_in_examples_and_reports(
    report, monkeypatch, client_of, lab
):
    monkeypatch.setattr("apps.calculations.physics.weights.buoyancy_factor", lambda air, density: 1)
    status, printed = verify()
    assert status == 1
    assert "Example glassware/sop14-as-printed: results.volume.value is" in printed
    assert f"Report {report.number}: Sheet" in printed
    record = client_of(lab.technician).get(Validation.objects.get().get_absolute_url())
    assert "Not validated" in pdf_text(record.content)


def test_missing_examples_are_a_difference(report, monkeypatch):
    monkeypatch.setattr(replay, "example_names", list)
    assert verify()[0] == 1


def test_a_record_that_cannot_be_written_is_refused_before_the_work(report, tmp_path):
    with pytest.raises(CommandError, match="no file in a folder that exists"):
        verify("--record", str(tmp_path / "nowhere" / "record.pdf"))
    assert not Validation.objects.exists()


def test_an_uncertainty_raised_to_the_scope_is_replayed_and_used_as_stated(
    lab, flask_sheet, quick_pdfs
):
    Capability.objects.create(
        procedure=flask_sheet.procedure, lowest="1 L", highest="5 L", fixed_part="0.5 mL"
    )
    report = lab.issue(flask_sheet)
    assert [one.differences for one in replay.replay_reports()] == [[]]
    weight, period = Standard.objects.get(code="S"), (lab.days_ago(9), lab.today)
    (affected,) = affected_reports(weight, {"correction": "0.25 g"}, period)
    assert affected.share == pytest.approx(0.5, abs=0.001)
    content = copy.deepcopy(report.content)
    content["parts"][0]["floored"]["results"]["volume"]["value"] += 0.001
    tamper(report, content=content)
    assert "its value was issued as" in next(replay.replay_reports()).differences[0]


def test_every_example_says_what_it_is_and_where_it_is_from():
    """The validation record prints both."""
    cases = {name: load_example(name) for name in example_names()}
    assert [name for name, case in cases.items() if not (case["title"] and case["source"])] == []
