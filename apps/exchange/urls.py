from django.urls import path

from . import history_export, import_views, sheet_views

urlpatterns = [
    path("import/", import_views.choose_kind, name="import"),
    path("import/file/<int:upload_id>/", import_views.preview, name="import-preview"),
    path("import/<slug:kind>/", import_views.choose_file, name="import-file"),
    path(
        "import/<slug:kind>/template.<file_format>", import_views.template, name="import-template"
    ),
    path("history.<file_format>", history_export.export_history, name="history-export"),
    path("sheets/open/", sheet_views.choose_file, name="sheet-file-open"),
    path("sheets/open/<int:upload_id>/", sheet_views.choose_item, name="sheet-file-item"),
    path("sheets/<int:datasheet_id>/sheet.json", sheet_views.download, name="sheet-file"),
]
