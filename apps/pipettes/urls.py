from django.urls import path

from . import views

urlpatterns = [
    path("pipette-limits/", views.limit_tables, name="pipette-limits-list"),
    path("pipette-limits/add/", views.edit_limit_table, name="pipette-limits-add"),
    path("pipette-limits/<int:limittable_id>/", views.limit_table, name="pipette-limits"),
    path(
        "pipette-limits/<int:limittable_id>/edit/",
        views.edit_limit_table,
        name="pipette-limits-edit",
    ),
    path(
        "pipette-limits/<int:limittable_id>/confirm/", views.confirm, name="pipette-limits-confirm"
    ),
    path("items/<int:item_id>/piston/", views.edit_piston, name="item-piston"),
    path("sheets/<int:datasheet_id>/piston/", views.edit_piston_for_sheet, name="sheet-piston"),
]
