from django.urls import path

from . import equipment, views

urlpatterns = [
    path("standards/equipment/", equipment.add_equipment, name="equipment-add"),
    path("set-ups/", views.set_ups, name="set-ups"),
    path("set-ups/<int:setup_id>/", views.set_up, name="set-up"),
    path("set-ups/<int:setup_id>/edit/", views.edit, name="set-up-edit"),
    path("set-ups/<int:setup_id>/decide/", views.decide, name="set-up-decide"),
    path("sheets/<int:datasheet_id>/keep-set-up/", views.keep, name="set-up-keep"),
    path("sheets/<int:datasheet_id>/take-set-up/", views.take, name="set-up-take"),
]
