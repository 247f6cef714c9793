import datetime

import pytest
from django.urls import reverse

from apps.assurance.histories.item_history import item_history
from apps.demo.samples.control_charts import flask_sheet, weigh
from apps.instruments.models import Item
from tests.pages import pdf_text


def enter(client, item, **form):
    return client.post(reverse("earlier-result-add", args=[item.pk]), form)


def test_table_2_of_sp_250_72_on_the_items_page(lab, client_of):
    prover = lab.add_item("prover", "ABC123", nominal="100 gal")
    client = client_of(lab.technician)
    for date, volume in (
        ("2002-04-22", 23094.17),
        ("2005-04-26", 23092.07),
        ("1998-10-13", 23095.7),
    ):
        form = {"value": f"{volume:.2f} cu in", "expanded_uncertainty": "4.157 in3"}
        enter(client, prover, date=date, laboratory="<NIST>", **form)
    (history,) = item_history(prover)
    assert [[row[0], row[3], *row[5:]] for row in history.table.rows] == [
        ["2005-04-26", "23092.07", "-2.10", "0.36"],
        ["2002-04-22", "23094.17", "-1.53", "0.26"],
        ["1998-10-13", "23095.70", "", ""],
    ]
    assert history.plot["series"][0]["y"] == pytest.approx([23095.70, 23094.17, 23092.07])
    page = client.get(prover.get_absolute_url()).text
    assert "&lt;NIST&gt;" in page
    assert "0.36" in page


def test_a_report_prints_the_results_before_it(lab, flask_sheet):
    earlier = flask_sheet.item.earlier_results
    shared = {"expanded_uncertainty": "0.112 mL", "laboratory": "Other Lab"}
    earlier.create(date=datetime.date(2020, 5, 4), value="2.000639 L", reference="X-7", **shared)
    earlier.create(date=datetime.date(2021, 1, 1), value="2100 mL", voided="A slip", **shared)
    earlier.create(date=lab.today, value="2200 mL", **shared)
    report = lab.issue(flask_sheet)
    text = pdf_text(report.pdf)
    # 0.070 / √(0.084² + 0.112²) = 0.5
    assert f"{report.number} 2000.709 0.084 +0.070 0.50" in text
    assert "2020-05-04 Other Lab X-7 2000.64 0.11" in text
    assert "2100" not in text
    assert "2200" not in text


def test_only_standing_reports_count_and_an_amendment_is_not_its_own_prior(lab, quick_pdfs):
    flask = lab.add_item("flask", "1", flask_sheet(lab, "1 L"))
    first = lab.issue(weigh(lab, flask, 996.6, 996.6, days_ago=30))
    assert first.content["sections"] == []
    first = lab.amend(first, "The serial")
    assert first.content["sections"] == []
    latest = lab.issue(weigh(lab, flask, 997.6, 997.6, days_ago=10))
    lab.withdraw(lab.issue(weigh(lab, flask, 990, 990, days_ago=20)), "Another flask")
    (history,) = item_history(flask)
    assert [entry.report_id for entry in history.entries] == [latest.pk, first.pk]
    assert history.agrees == [False, True]


def test_a_new_owner_sees_nothing_of_the_old_owners(lab, flask_sheet, quick_pdfs):
    flask, buyer = flask_sheet.item, lab.add_customer("Buyer")
    flask.earlier_results.create(date=lab.days_ago(400), value="2000.7 mL")
    lab.issue(flask_sheet)
    Item.objects.filter(pk=flask.pk).update(customer=buyer)
    flask.refresh_from_db()
    assert item_history(flask, customer=buyer) == []
    assert len(item_history(flask, customer=lab.customer)[0].entries) == 2
    assert lab.issue(weigh(lab, flask, 1994, 1994, days_ago=0)).content["sections"] == []


def test_each_mark_and_each_basis_has_a_history_of_its_own(lab, quick_pdfs):
    document = lab.example("glassware/buret")
    buret = lab.add_item("buret", "1", document)
    lab.issue(lab.draft(document, buret))
    name = "Volume delivered at 20 °C, mark 30 mL"
    buret.earlier_results.create(date=lab.days_ago(400), value="30.01 mL", quantity=name)
    buret.earlier_results.create(date=lab.days_ago(400), value="50 mL", quantity="Contained")
    assert {history.table.caption: len(history.entries) for history in item_history(buret)} == {
        name.replace("30", "10"): 1,
        name: 2,
        name.replace("30", "50"): 1,
        "Contained": 1,
    }


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"value": "2 kg"}, "kg is a unit of mass, not of volume"),
        ({"value": "2000"}, "has no unit"),
        ({"expanded_uncertainty": "1 %"}, "not of volume"),
        ({"expanded_uncertainty": "-1 mL"}, "greater than zero"),
        ({"date": "2099-01-01"}, "in the future"),
    ],
)
def test_a_result_that_cannot_be_the_items_is_refused(lab, client_of, change, cause):
    flask = lab.add_item("flask", "1", nominal="2 L")
    form = {"date": "2020-01-01", "value": "2000 mL"} | change
    assert cause in enter(client_of(lab.technician), flask, **form).text
    assert not flask.earlier_results.exists()
