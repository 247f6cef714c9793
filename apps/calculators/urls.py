from django.urls import path

from . import gas, petroleum

urlpatterns = [
    path("tools/petroleum-volume/", petroleum.petroleum_volume, name="petroleum-calculator"),
    path("tools/vapor-return/", petroleum.vapor_return, name="vapor-calculator"),
    path("tools/gas-volume/", gas.gas_volume, name="gas-volume"),
]
