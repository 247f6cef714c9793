"""Weights → scale → bottle → Stillman standard → bell → a customer's meter."""

import datetime

from pytest import approx

from apps.assurance.impacts.impact import affected_reports
from apps.assurance.impacts.traceability import chain_of
from apps.demo.samples.gas import add_chain, add_gas_equipment
from apps.demo.samples.weighing import add_weighing_equipment
from apps.standards.models import Standard
from tests.calculations.procedures.gas.test_methods import INDICATED
from tests.pages import pdf_text

ALWAYS = (datetime.date.min, datetime.date.max)


def part(report):
    return report.content["parts"][0]


def term(report, name):
    return next(t for t in part(report)["outcome"]["budget"][0]["terms"] if t["name"] == name)


def assert_each_passes_on_its_value_and_uncertainty(chain):
    scale, bottle, stillman, bell, meter = (part(r)["outcome"]["results"] for r in chain)
    assert float(part(chain.bottle)["sheet"]["scale_fit"]["b"]) == approx(scale["b"]["value"])
    weighing = term(chain.bottle, "Balance, filled")["standard_uncertainty"]
    assert weighing == approx(scale["indicated_mass"]["standard_uncertainty"], rel=1e-4)

    for report, name, given in (
        (chain.stillman, "Standard CF-1", bottle["volume"]),
        (chain.bell, "Standard ST-1", stillman["volume"]),
    ):
        taken = term(report, name)
        assert taken["value"] == approx(given["value"], rel=1e-10)
        assert taken["standard_uncertainty"] == approx(given["standard_uncertainty"], rel=1e-4)
        assert taken["dof"] == approx(given["dof"], rel=1e-4)

    intervals = [stillman["volume"]["value"] / indicated for indicated in INDICATED]
    assert [row["volume"]["value"] for row in bell["intervals"]] == approx(intervals, rel=1e-9)
    # At the lowest rate the bell read 1.981 and 1.984 ft³ for the meter's 2 ft³.
    true = intervals[0] + 0.9825 * intervals[1]
    assert meter["rates"][0]["correction"]["value"] == approx(100 * (true / 2 - 1), abs=1e-6)
    least_certain = max(row["volume"]["standard_uncertainty"] for row in bell["intervals"])
    taken = term(chain.meter, "Prover BP-5")
    assert taken["standard_uncertainty"] == approx(100 * least_certain, rel=1e-4)


def assert_the_meter_is_traced_to_the_weights(chain):
    step = chain_of(chain.meter)
    for code, report in zip(("BP-5", "ST-1", "CF-1", "WS-G"), reversed(chain[:4]), strict=True):
        assert step.unrecorded == []
        step = next(link for link in step.links if link.certificate.standard.code == code)
        assert step.source == report
    weights = {link.certificate.standard for link in step.links if link.source is None}
    assert {w.code for w in weights if w.kind == "weight"} == {"5a", "10a", "20a", "20b"}


def shift_of_the_meter(chain, code, as_found):
    affected = list(affected_reports(Standard.objects.get(code=code), as_found, ALWAYS))
    assert (affected[-1].report_id, affected[-1].doubts) == (chain.meter.pk, [])
    return affected[-1].shifts[0]["new"] - affected[-1].shifts[0]["old"]


def assert_an_error_upstream_reaches_the_meter(chain):
    bottle = part(chain.bottle)["outcome"]["results"]["volume"]["value"]
    larger = {"volume": f"{bottle * 1.001} ft³"}
    assert shift_of_the_meter(chain, "CF-1", larger) == approx(0.1, rel=0.01)
    k = part(chain.bell)["outcome"]["results"]["correction"]["value"]
    assert shift_of_the_meter(chain, "BP-5", {"correction": f"{k + 0.2} %"}) == approx(
        0.2, rel=0.01
    )
    # 20 g in one of the weights that make up the bottle's load of 28 kg
    assert 0.02 < shift_of_the_meter(chain, "20a", {"correction": "20 g"}) < 0.1


def test_the_chain_closes(lab):
    add_weighing_equipment(lab)
    add_gas_equipment(lab)
    chain = add_chain(lab)
    assert [found for report in chain for found in part(report)["findings"]] == []
    assert_each_passes_on_its_value_and_uncertainty(chain)
    assert_the_meter_is_traced_to_the_weights(chain)
    assert_an_error_upstream_reaches_the_meter(chain)
    assert "± 0.05 %" in pdf_text(chain.bottle.pdf)
    assert chain.bell.number in pdf_text(chain.meter.pdf)
