from django.urls import path

from .vessel_classes import whole_class
from .views import inspections, station, tolerances

urlpatterns = [
    path("tolerances/", tolerances.tolerances, name="tolerances"),
    path("tolerances/add/", tolerances.edit, name="tolerance-add"),
    path("tolerances/<int:tolerance_id>/", tolerances.tolerance, name="tolerance"),
    path("tolerances/<int:tolerance_id>/edit/", tolerances.edit, name="tolerance-edit"),
    path("tolerances/<int:tolerance_id>/confirm/", tolerances.confirm, name="tolerance-confirm"),
    path("tolerances/<int:tolerance_id>/class/", whole_class, name="tolerance-class"),
    path("sheets/<int:datasheet_id>/tolerance/", tolerances.use_on_sheet, name="sheet-tolerance"),
    path("items/<int:item_id>/tolerance/", tolerances.use_for_item, name="item-tolerance"),
    path("sheets/<int:datasheet_id>/decision/", inspections.decide, name="inspection-decide"),
    path("jobs/<int:job_id>/meters/", station.summary, name="station-summary"),
    path("jobs/<int:job_id>/meters.pdf", station.summary_pdf, name="station-summary-pdf"),
]
