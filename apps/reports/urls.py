from django.urls import path

from .views import amending, issued, review, settings, verifying

urlpatterns = [
    path("sheets/<int:datasheet_id>/review/", review.review, name="review"),
    path("sheets/<int:datasheet_id>/preview.pdf", review.preview, name="report-preview"),
    path("reports/", issued.reports, name="reports"),
    path("reports/<int:report_id>/", issued.report, name="report"),
    path("reports/<int:report_id>/report.pdf", issued.download, name="report-pdf"),
    path("reports/<int:report_id>/report.xml", issued.download_xml, name="report-xml"),
    path("reports/<int:report_id>/label.pdf", issued.label, name="report-label"),
    path("reports/<int:report_id>/amend/", amending.amend, name="report-amend"),
    path("reports/<int:report_id>/withdraw/", amending.withdraw, name="report-withdraw"),
    path("amendments/<int:amendment_id>/", amending.amendment_page, name="amendment"),
    path("amendments/<int:amendment_id>/step/", amending.amendment_step, name="amendment-step"),
    path("amendments/<int:amendment_id>/review/", amending.review, name="amendment-review"),
    path("amendments/<int:amendment_id>/preview.pdf", amending.preview, name="amendment-preview"),
    path("verify/<uuid:token>/", verifying.verify, name="report-verify"),
    path("signing/<slug:fingerprint>.cer", verifying.certificate, name="signing-certificate"),
    path("report-settings/", settings.report_settings, name="report-settings"),
    path("report-settings/edit/", settings.edit_settings, name="report-settings-edit"),
    path("report-settings/mark", settings.mark, name="accreditation-mark"),
    path("report-settings/key/", settings.replace_key, name="signing-key"),
    path("scope/add/", settings.edit_capability, name="capability-add"),
    path("scope/<int:capability_id>/", settings.edit_capability, name="capability-edit"),
    path("scope/<int:capability_id>/remove/", settings.remove_capability, name="capability-remove"),
    path("items/<int:item_id>/report-options/", settings.item_options, name="report-options"),
]
