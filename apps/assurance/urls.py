from django.urls import path

from .views import charts, doubts, impact, items, standards, validation

urlpatterns = [
    path("charts/", charts.charts, name="charts"),
    path("charts/add/", charts.edit_chart, name="chart-add"),
    path("charts/<int:chart_id>/", charts.chart, name="chart"),
    path("charts/<int:chart_id>/edit/", charts.edit_chart, name="chart-edit"),
    path("charts/<int:chart_id>/values/", charts.enter_values, name="chart-values"),
    path("charts/<int:chart_id>/limits/", charts.fix_limits, name="chart-limits"),
    path("charts/<int:chart_id>/action/", charts.record_action, name="chart-action"),
    path("charts/<int:chart_id>/measure/", charts.measure, name="chart-measure"),
    path("charts/values/<int:chartvalue_id>/", charts.edit_value, name="chart-value-edit"),
    path("due/", items.due_items, name="due-items"),
    path(
        "items/<int:item_id>/earlier-result/", items.add_earlier_result, name="earlier-result-add"
    ),
    path(
        "earlier-results/<int:earlierresult_id>/",
        items.edit_earlier_result,
        name="earlier-result-edit",
    ),
    path("standards/<int:standard_id>/reports/", standards.dependents, name="standard-reports"),
    path(
        "standards/<int:standard_id>/out-of-service/",
        standards.take_out_of_service,
        name="standard-out-of-service",
    ),
    path(
        "standards/<int:standard_id>/in-service/",
        standards.return_to_service,
        name="standard-in-service",
    ),
    path("standards/<int:standard_id>/impact/", impact.start, name="impact-start"),
    path("impact/", impact.analyses, name="impacts"),
    path("impact/<int:impactanalysis_id>/", impact.analysis, name="impact"),
    path("impact/<int:impactanalysis_id>/export/", impact.export, name="impact-export"),
    path("doubts/", doubts.doubts, name="doubts"),
    path("doubts/decide/", doubts.record_decision, name="doubts-decide"),
    path("validation/", validation.validations, name="validations"),
    path("validation/run/", validation.run, name="validation-run"),
    path(
        "validation/<int:validation_id>/record.pdf", validation.print_record, name="validation-pdf"
    ),
]
