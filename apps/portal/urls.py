from django.urls import path

from .views import calculator, downloads, pages

urlpatterns = [
    path("portal/reports/", pages.reports, name="portal-reports"),
    path("portal/items/", pages.items, name="portal-items"),
    path("portal/items/<int:item_id>/", pages.item, name="portal-item"),
    path("portal/jobs/", pages.jobs, name="portal-jobs"),
    path("portal/jobs/<int:job_id>/", pages.job, name="portal-job"),
    path("portal/reports.zip", downloads.everything, name="portal-zip"),
    path("portal/items/<int:item_id>/reports.zip", downloads.of_item, name="portal-item-zip"),
    path("portal/jobs/<int:job_id>/reports.zip", downloads.of_job, name="portal-job-zip"),
    path("provers/<int:item_id>/calculator/", calculator.calculator, name="prover-calculator"),
]
