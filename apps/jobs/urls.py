from django.urls import path

from .views import approving, bench, delivering, mending, receiving, scanning

urlpatterns = [
    path("jobs/receive/", receiving.receive, name="job-open"),
    path("jobs/receive/known/", receiving.items_of_a_customer, name="job-known-items"),
    path("jobs/<int:job_id>/receive/", receiving.receive, name="job-receive"),
    path("jobs/<int:job_id>/bench/", bench.bench, name="job-bench"),
    path("jobs/<int:job_id>/bench/set-ups/", bench.take_better_set_ups, name="job-set-ups"),
    path("jobs/<int:job_id>/submit/", bench.submit, name="job-submit"),
    path("sheets/<int:datasheet_id>/save-row/", bench.save_row, name="row-save"),
    path("jobs/<int:job_id>/review/", approving.review, name="job-review"),
    path("jobs/<int:job_id>/approve/", approving.approve_one, name="job-approve"),
    path("jobs/<int:job_id>/reports.zip", delivering.archive, name="job-archive"),
    path("jobs/<int:job_id>/reports.pdf", delivering.to_print, name="job-print"),
    path("jobs/<int:job_id>/labels.pdf", delivering.labels, name="job-labels"),
    path("jobs/<int:job_id>/ship/", delivering.ship, name="job-ship"),
    path("jobs/<int:job_id>/cancel/", mending.cancel_job, name="job-cancel"),
    path("sheets/<int:datasheet_id>/move/", mending.move_draft, name="sheet-move"),
    path("items/<int:item_id>/retire/", mending.retire_item, name="item-retire"),
    path("items/<int:item_id>/merge/", mending.merge_item, name="item-merge"),
    path("customers/<int:customer_id>/merge/", mending.merge_customer, name="customer-merge"),
    path("scan/", scanning.scan, name="scan"),
]
