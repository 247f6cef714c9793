from django.urls import path

from . import views

urlpatterns = [path("tools/gas-volume/", views.gas_volume, name="gas-volume")]
