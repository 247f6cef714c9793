from django.urls import path

from .views import editing, listing, reading, submitting

urlpatterns = [
    path("sheets/", listing.sheets, name="sheets"),
    path("sheets/new/", listing.choose_item, name="sheet-choose-item"),
    path("sheets/new/<int:item_id>/", listing.start, name="sheet-start"),
    path("sheets/blank/<slug:procedure>.pdf", reading.print_blank, name="sheet-blank"),
    path("sheets/<int:datasheet_id>/", editing.sheet, name="sheet"),
    path("sheets/<int:datasheet_id>/save/", editing.save, name="sheet-save"),
    path("sheets/<int:datasheet_id>/job/", editing.join_job, name="sheet-job"),
    path("sheets/<int:datasheet_id>/submit/", submitting.submit, name="sheet-submit"),
    path("sheets/<int:datasheet_id>/discard/", submitting.discard, name="sheet-discard"),
    path("sheets/<int:datasheet_id>/recall/", submitting.recall, name="sheet-recall"),
    path("sheets/<int:datasheet_id>/explain/", submitting.explain, name="sheet-explain"),
    path("sheets/<int:datasheet_id>/worked/", reading.worked_calculation, name="sheet-worked"),
    path("sheets/<int:datasheet_id>/print.pdf", reading.print_sheet, name="sheet-print"),
]
