from django.urls import path

from .views import issued, review

urlpatterns = [
    path("sheets/<int:datasheet_id>/review/", review.review, name="review"),
    path("sheets/<int:datasheet_id>/preview.pdf", review.preview, name="report-preview"),
    path("reports/", issued.reports, name="reports"),
    path("reports/<int:report_id>/", issued.report, name="report"),
    path("reports/<int:report_id>/report.pdf", issued.download, name="report-pdf"),
]
