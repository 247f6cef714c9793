from apps.assurance.impacts.impact import advance
from apps.assurance.models import ImpactAnalysis, Validation
from apps.demo.samples.control_charts import add_check_flask
from apps.standards.models import Standard

from ..rule import BENCH, STAFF, SUPERVISORS

RULES = {
    **dict.fromkeys(
        [
            *("charts", "chart", "due-items", "impacts", "impact", "impact-export"),
            *("standard-reports", "standard-out-of-service", "standard-in-service"),
            *("doubts", "validations", "validation-pdf"),
        ],
        STAFF,
    ),
    **dict.fromkeys(["chart-measure", "earlier-result-add", "earlier-result-edit"], BENCH),
    **dict.fromkeys(
        [
            *("chart-add", "chart-edit", "chart-values", "chart-limits", "chart-action"),
            *("chart-value-edit", "impact-start", "validation-run", "doubts-decide"),
        ],
        SUPERVISORS,
    ),
}


def arguments(world):
    lab = world.lab
    chart = add_check_flask(lab, "250 mL")
    analysis = ImpactAnalysis.objects.create(
        standard=Standard.objects.get(code="S"),
        as_found={"correction": "1 g"},
        first=lab.days_ago(30),
        last=lab.today,
        started_by=lab.supervisor,
    )
    earlier = world.report.item.earlier_results.create(date=lab.days_ago(400), value="2000.7 mL")
    validation = Validation.objects.create(
        software=[], examples=[], reports=0, difference_count=0, differences=[]
    )
    return {
        "chart_id": chart.pk,
        "chartvalue_id": chart.values.create(date=lab.today, value=250.0).pk,
        "earlierresult_id": earlier.pk,
        "impactanalysis_id": advance(analysis).pk,
        "validation_id": validation.pk,
    }
