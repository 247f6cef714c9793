from django.http import HttpResponse

from apps.datasheets.forms.field import meter_blocks as meter
from apps.datasheets.forms.field.petroleum_volume import READINGS, REPORT_UNITS
from apps.datasheets.layout import Cell, Fields, Grid
from apps.records.access import STAFF, Request, allow

from .page import Calculator

PETROLEUM_VOLUME = Calculator(
    "Petroleum volume",
    "petroleum-volume",
    [
        Fields("Product", meter.PRODUCT[1:], half=True, note="A table factor needs none of these."),
        Fields("Reading", READINGS, key="runs.0", half=True),
        Fields("Units", [meter.VOLUME, meter.TEMPERATURE, meter.PRESSURE, REPORT_UNITS], half=True),
    ],
    intro="The net volume at the base temperature, by API MPMS 11.1 or by a table's factor.",
    example={
        "product.group": "refined",
        "product.relative_density": "0.7943",
        "runs.0.volume": "1000",
        "runs.0.temperature": "85",
        "runs.0.pressure": "247.3",
    },
)
VAPOR_RETURN = Calculator(
    "Cost of vapor loss",
    "vapor-return",
    [
        Fields("Terminal", [*meter.TERMINAL, meter.VOLUME, meter.PRICE], half=True),
        Fields(
            "A known difference",
            [Cell("difference", "With vapor return less without, per 1000", kind="number")],
            half=True,
        ),
        Grid(
            "Or each meter's error per 1000",
            "meters",
            [
                Cell("with_return", "With vapor return", kind="number"),
                Cell("without_return", "Without", kind="number"),
            ],
            row_names=tuple(f"Meter {number}" for number in range(1, 10)),
        ),
    ],
    intro="What is given away by meters set to an open prover (NBSIR 77-1214, 16.2).",
    example={
        "terminal.monthly_throughput": "9030000",
        "terminal.unit_price": "0.50",
        "difference": "1.11",
    },
)


@allow(STAFF)
def petroleum_volume(request: Request) -> HttpResponse:
    return PETROLEUM_VOLUME.page(request)


@allow(STAFF)
def vapor_return(request: Request) -> HttpResponse:
    return VAPOR_RETURN.page(request)
