from django.urls import path

from . import item_views, job_views

urlpatterns = [
    path("items/", item_views.items, name="items"),
    path("items/add/", item_views.add_item, name="item-add"),
    path("items/offers/", item_views.offers, name="item-offers"),
    path("items/<int:item_id>/", item_views.item, name="item"),
    path("items/<int:item_id>/edit/", item_views.edit_item, name="item-edit"),
    path("items/<int:item_id>/photograph/", item_views.add_photograph, name="photograph-add"),
    path("photographs/<int:photograph_id>/", item_views.photograph, name="photograph"),
    path(
        "photographs/<int:photograph_id>/edit/", item_views.edit_photograph, name="photograph-edit"
    ),
    path("jobs/", job_views.jobs, name="jobs"),
    path("jobs/add/", job_views.edit_job, name="job-add"),
    path("jobs/<int:job_id>/", job_views.job, name="job"),
    path("jobs/<int:job_id>/edit/", job_views.edit_job, name="job-edit"),
    path("jobs/<int:job_id>/summary.pdf", job_views.summary_sheet, name="job-summary"),
    path("jobs/<int:job_id>/items/add/", job_views.add_line, name="job-item-add"),
    path("jobs/items/<int:jobitem_id>/", job_views.edit_line, name="job-item-edit"),
    path("jobs/items/<int:jobitem_id>/remove/", job_views.remove_line, name="job-item-remove"),
]
