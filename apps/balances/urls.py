from django.urls import path

from . import views

urlpatterns = [
    path("standards/<int:standard_id>/port/", views.edit_port, name="balance-port"),
    path("sheets/<int:datasheet_id>/captures/", views.add_captures, name="sheet-captures"),
]
