"""Reports of an earlier release, whose calculation has since been corrected."""

import copy
from contextlib import contextmanager

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from apps.assurance.models import Doubt, Validation
from apps.assurance.software_validation import replay, validation
from apps.calculations.outcomes.worksheet import Worksheet
from apps.datasheets.models import DataSheet
from apps.records.access import Refused
from tests.pages import pdf_text

from .test_verify import behind_the_triggers, tamper, verify


@contextmanager
def as_the_first_release():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Worksheet, "is_corrected", lambda self, correction: False)
        yield


@pytest.fixture
def sheet(lab, flask_sheet, quick_pdfs, monkeypatch):
    """0.76 mL over, with a guard band, which the 0.04 mL that 0.1 °C moves the density overruns."""
    monkeypatch.setattr(replay, "example_names", lambda: ["glassware/sop14-as-printed"])
    typed = {"water_density": "0.997587", "decision_rule": "guard-band"}
    typed |= {"instrument.tolerance": "0.85 mL", "uncertainty.k": "2"}
    typed |= {"uncertainty.process.sd": "0.04", "uncertainty.process.dof": "200"}
    return lab.retype(flask_sheet, typed | {"_pick.water_thermometer": ""})


@pytest.fixture
def report(lab, sheet):
    with as_the_first_release():
        return lab.issue(lab.retype(sheet, {"uncertainty.water_temperature": "0.1"}))


def test_a_corrected_report_is_listed_apart_and_judged_once(lab, report, client_of):
    issued = report.content["parts"][0]["outcome"]
    assert issued["verdict"] == "pass"
    status, printed = verify()
    assert status == 0
    assert "no differences" in printed
    (line,) = [line for line in printed.splitlines() if report.number in line]
    for words in ("stated-water-density", issued["results"]["volume"]["reported"], "becomes fail"):
        assert words in line

    supervisor = client_of(lab.supervisor)
    record = pdf_text(supervisor.get(Validation.objects.get().get_absolute_url()).content)
    assert "No difference was found" in record
    assert "Reports that a corrected calculation changes: 1" in record
    assert "pass becomes fail" in supervisor.get(reverse("validations")).text
    assert "Reports to judge</strong></a>: 1" in supervisor.get("/").text
    assert "has to judge" in supervisor.get(report.get_absolute_url()).text
    assert "has to judge" not in client_of(lab.customer_login).get(report.get_absolute_url()).text

    form = {"doubt": Doubt.objects.get().pk, "decision": "amend"}
    assert "Give the reason" in supervisor.post(reverse("doubts-decide"), form).text
    supervisor.post(reverse("doubts-decide"), form | {"reason": "The verdict changes."})
    verify()
    assert Doubt.objects.get().decided_by == lab.supervisor
    assert "Still to be amended or withdrawn: 1" in supervisor.get("/").text
    with pytest.raises(DatabaseError), transaction.atomic():
        Doubt.objects.update(decision="stands")
    lab.amend(report, "A corrected uncertainty", {})
    assert "Reports to judge</strong>" not in supervisor.get("/").text
    assert verify()[0] == 0


@pytest.mark.parametrize("key", ["value", "expanded_uncertainty"])
def test_a_correction_does_not_hide_tampering_with_the_result_that_it_moves(report, key):
    content = copy.deepcopy(report.content)
    outcome = content["parts"][0]["outcome"]
    outcome["results"]["volume"][key] += 0.001
    outcome["procedure"]["version"] = 1
    tamper(report, content=content)
    with behind_the_triggers():
        DataSheet.objects.update(outcome=outcome)
    status, printed = verify()
    assert (status, Doubt.objects.count()) == (1, 0)
    assert f"its {key.replace('_', ' ')} was issued as" in printed


def test_a_sheet_that_waited_through_the_upgrade_is_not_approved(lab, sheet):
    with as_the_first_release():
        waiting = lab.submit(lab.retype(sheet, {"uncertainty.water_temperature": "0.1"}))
    waiting.outcome["procedure"]["version"] = 1
    with behind_the_triggers():
        DataSheet.objects.update(outcome=waiting.outcome)
    with pytest.raises(Refused, match="corrected after submission"):
        lab.issue(waiting)


def test_an_upgrade_asks_for_a_replay(lab, report, client_of, monkeypatch):
    home = client_of(lab.supervisor)
    assert "has been upgraded" not in home.get("/").text
    monkeypatch.setattr(validation, "__version__", "99.0")
    assert "has been upgraded" in home.get("/").text
    verify()
    assert "has been upgraded" not in home.get("/").text
