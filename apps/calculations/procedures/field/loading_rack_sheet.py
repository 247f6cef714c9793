"""The keys of a loading-rack meter's test."""

from typing import Annotated, Literal

from ...sheets import fields as f
from ...values.quantities import Quantity
from ...values.units import Dimension
from .meter_checklists import LOADING_RACK
from .meter_sheet import MeterRun, MeterSheet, Prover, UnitPrice
from .product import GaugePressure, Product, ProductTemperature, TableFactor
from .sales import Sale
from .vapor_return import Terminal

Answers = LOADING_RACK.model()
Modulus = Annotated[Quantity, f.quantity(Dimension.PRESSURE, within=("0.5 GPa", "500 GPa"))]


class RackProver(Prover):
    """With its diameter, wall and modulus, the shell is corrected for pressure too."""

    expansion: f.Expansion
    reference_temperature: f.ReferenceTemperature
    diameter: f.Length | None = None
    wall_thickness: f.Length | None = None
    modulus: Modulus | None = None


class RackRun(MeterRun):
    """A meter with one compensated register gives `net` with it on, and `gross` with it off."""

    gross: f.PositiveVolume | None = None
    net: f.PositiveVolume | None = None
    compensator: Literal["on", "off"] | None = None
    vapor_return: bool | None = None
    prover_temperature: ProductTemperature
    meter_temperature: ProductTemperature | None = None
    prover_pressure: GaugePressure | None = None
    meter_pressure: GaugePressure | None = None
    prover_table_factor: TableFactor | None = None
    meter_table_factor: TableFactor | None = None
    # What the printer and the computer gave (Exhibit 15)
    ticket_gross: f.PositiveVolume | None = None
    ticket_net: f.PositiveVolume | None = None
    sale: Sale | None = None


class RackSheet(MeterSheet):
    prover: RackProver
    product: Product = Product()
    posted_temperature: ProductTemperature | None = None
    unit_price: UnitPrice | None = None
    terminal: Terminal = Terminal()
    checklist: Answers = Answers()  # type: ignore[valid-type]
    runs: f.SomeRows[RackRun]
