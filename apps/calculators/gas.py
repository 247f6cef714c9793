from dataclasses import replace

from django.http import HttpResponse

from apps.datasheets.forms.gas import parts
from apps.datasheets.forms.gas.standard_volume import SAMPLE
from apps.datasheets.layout import Computed, Fields
from apps.records.access import STAFF, Request, allow

from .page import Calculator

GAS_VOLUME = Calculator(
    "Gas volume at standard conditions",
    "gas-volume",
    [
        Fields(
            "Refer it to",
            [replace(parts.CONDITIONS, default="inch-pound"), parts.MOISTURE],
        ),
        Fields(
            "As measured",
            [*SAMPLE, Computed("runs.0.factor", "Factor to standard conditions")],
            key="runs.0",
            note="Gas from a wet meter is at 100 % humidity, and pipeline gas is close to 0 %.",
        ),
        Fields(
            "Units of bare numbers", [parts.VOLUME, parts.TEMPERATURE, parts.ABSOLUTE, parts.GAUGE]
        ),
    ],
    intro="Refers a measured volume to the inch-pound or the SI conditions of ASTM D1071.",
    example={
        "moisture": "saturated",
        "runs.0.volume": "2.8884",
        "runs.0.temperature": "67.4",
        "runs.0.pressure": "29.35",
        "runs.0.humidity": "100",
    },
)


@allow(STAFF)
def gas_volume(request: Request) -> HttpResponse:
    return GAS_VOLUME.page(request)
