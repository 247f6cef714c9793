from django.urls import path

from . import views

urlpatterns = [
    path("planning/transfer/", views.plan, name="transfer-plan"),
    path("planning/transfer/<int:item_id>/start/", views.start, name="transfer-plan-start"),
    path("sheets/<int:datasheet_id>/retest/", views.retest, name="transfer-retest"),
]
