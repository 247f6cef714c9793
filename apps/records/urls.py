from django.urls import path

from . import views

urlpatterns = [
    path("", views.home, name="home"),
    path("search/", views.search, name="search"),
    path("history/", views.history, name="history"),
    path("history/<slug:table>/<int:record_id>/", views.history, name="record-history"),
]
