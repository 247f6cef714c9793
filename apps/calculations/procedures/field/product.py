"""The petroleum product on a sheet, and its factors written out as worked steps."""

from typing import Annotated, NamedTuple

from pydantic import BeforeValidator, Field

from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import outside
from ...values.quantities import Quantity, parse_quantity
from ...values.rounding import fixed, shown, significant
from ...values.units import UNITS, Dimension
from . import api_mpms
from .api_mpms import COMMODITIES, HIGHEST_DENSITY, SIXTY_FAHRENHEIT, SOURCE, WATER_AT_60F, Liquid
from .table_factors import check_table_factor


def _not_absolute(raw: object) -> object:
    for text in raw[: f.MAX_ROWS] if isinstance(raw, list) else [raw]:
        if isinstance(text, str) and UNITS[parse_quantity(text).unit].datum == "absolute":
            raise ValueError(f"{text} is an absolute pressure. Give the gauge pressure.")
    return raw


ProductTemperature = Annotated[
    Quantity, f.mean_quantity(Dimension.TEMPERATURE, within=("-58 °F", "302 °F"))
]
GaugePressure = Annotated[
    Quantity,
    f.mean_quantity(Dimension.PRESSURE, within=("-14.7 psi", "1500 psi")),
    BeforeValidator(_not_absolute),
]
TableFactor = Annotated[f.Number, Field(ge=0.7, le=1.2)]
LiquidDensity = Annotated[
    Quantity, f.quantity(Dimension.DENSITY, within=("400 kg/m³", "2000 kg/m³"))
]

GROUP_NAMES = {"crude": "Crude oil", "refined": "Refined product", "lubricant": "Lubricating oil"}
_DENSITY_KEYS = ("api_gravity", "relative_density", "density")


class Product(Part):
    """Gravities are at 60 °F. `density` is at the base temperature, which is 60 °F if blank."""

    name: f.Text | None = None
    group: api_mpms.Group | None = None
    api_gravity: Annotated[f.Number, Field(gt=-100, le=1000)] | None = None
    relative_density: f.PositiveNumber | None = None
    density: LiquidDensity | None = None
    base_temperature: (
        Annotated[Quantity, f.quantity(Dimension.TEMPERATURE, within=("0 °C", "30 °C"))] | None
    ) = None

    @property
    def base(self) -> str:
        return self.base_temperature.text if self.base_temperature is not None else "60 °F"

    @property
    def base_celsius(self) -> float:
        return SIXTY_FAHRENHEIT if self.base_temperature is None else float(self.base_temperature)


class Factors(NamedTuple):
    ctl: Uncertain
    cpl: Uncertain

    @property
    def combined(self) -> Uncertain:
        return self.ctl * self.cpl


class ProductFactors:
    """Gives each reading its factors to the base temperature and zero gauge pressure."""

    def __init__(self, product: Product, work: Worksheet) -> None:
        self.product = product
        self.work = work
        self.known_liquid: Liquid | None = None
        if product.name:
            work.condition("Product", product.name)
        work.condition("Base temperature of net volumes", product.base)
        # A density out of range is refused even where a stated factor leaves it unused.
        if any(getattr(product, key) is not None for key in _DENSITY_KEYS):
            self.known_liquid = self._identify()

    def check_stated(self, factor: float | None, t: Uncertain, field: str) -> None:
        if factor is not None:
            base = self.product.base_celsius
            check_table_factor(factor, value_of(t), base, self.known_liquid, field, self.work)

    def at(
        self,
        t: Uncertain,
        pressure: Quantity | None,
        stated: float | None,
        section: str,
        where: str = "",
    ) -> Factors:
        """A `stated` table factor takes the place of CTL. `where` tells two readings apart."""
        ctl = self._ctl(t, stated, section, where)
        if pressure is None:
            return Factors(ctl, 1.0)
        cpl = self.liquid.cpl(t, pressure)
        self.work.state(f"The effect of pressure on the product follows {SOURCE}.")
        self.work.step(
            section,
            f"Effect of pressure on the liquid{where}",
            "CPL = 1 / (1 − 10⁻⁵ F_p P)",
            f"1 / (1 − 10⁻⁵ × {significant(value_of(self.liquid.compressibility(t)))} × "
            f"{shown(max(pressure, 0), 'psi', 7)})",
            significant(value_of(cpl), 10),
            SOURCE,
        )
        return Factors(ctl, cpl)

    def _ctl(self, t: Uncertain, stated: float | None, section: str, where: str) -> Uncertain:
        title = f"Effect of temperature on the liquid{where}"
        if stated is not None:
            self.work.state("A factor that is stated on the sheet was read from a printed table.")
            self.work.step(section, title, "CTL", "", significant(stated), "Stated on the sheet")
            return stated
        ctl, equation = self.liquid.ctl(t), "CTL = exp{−αΔ [1 + 0.8α (Δ + δ)]}"
        numbers = f"f(t = {shown(value_of(t), '°F', 7)}, α = {self.liquid.expansion:.9f} /°F)"
        if self.product.base_temperature is not None:
            at_base = self.liquid.ctl(float(self.product.base_temperature))
            ctl, numbers = ctl / at_base, f"{numbers} / {significant(at_base, 10)}"
            equation += f" / CTL({self.product.base})"
        self.work.state(f"The effect of temperature on the product follows {SOURCE}.")
        self.work.step(section, title, equation, numbers, significant(value_of(ctl), 10), SOURCE)
        return ctl

    @property
    def liquid(self) -> Liquid:
        if self.known_liquid is None:
            cause = "Enter the product's API gravity, relative density or density."
            self.work.refuse("product", cause, blank=True)
        return self.known_liquid

    def _identify(self) -> Liquid:
        product, work = self.product, self.work
        key, *others = [key for key in _DENSITY_KEYS if getattr(product, key) is not None]
        if others:
            work.refuse(f"product.{others[0]}", "Give the product's density in one way only.")
        if product.group is None:
            work.refuse("product.group", "Choose crude, refined or lubricant.", blank=True)
        density, stated = self._density_at_60f(product.group)
        lowest = COMMODITIES[product.group][0].lowest_density
        if outside(density, lowest, HIGHEST_DENSITY):
            work.refuse(
                f"product.{key}",
                f"{stated} is {shown(density, 'kg/m³', 6)} at 60 °F. For this group, {SOURCE} "
                f"covers {lowest} to {HIGHEST_DENSITY} kg/m³.",
            )
        liquid = Liquid.of(product.group, density)
        row = liquid.commodity
        work.condition("Product group and density", f"{GROUP_NAMES[product.group]}; {stated}")
        work.step("Product", "Density at 60 °F", "ρ_60", stated, shown(density, "kg/m³", 8), SOURCE)
        work.step(
            "Product",
            f"Coefficient of expansion, with the constants for {row.name}",
            "α = K_0/ρ*² + K_1/ρ* + K_2",
            f"{row.k0}/{fixed(liquid.shifted_density, 5)}² + "
            f"{row.k1}/{fixed(liquid.shifted_density, 5)} + {row.k2}",
            f"{liquid.expansion:.9f} /°F",
            SOURCE,
        )
        return liquid

    def _density_at_60f(self, group: api_mpms.Group) -> tuple[float, str]:
        product = self.product
        if product.density is not None:
            stated = f"{product.density.text} at {product.base}"
            return api_mpms.density_at_60f(group, product.density, product.base_celsius), stated
        if product.api_gravity is not None:
            relative = api_mpms.relative_density_of(product.api_gravity)
            return relative * WATER_AT_60F, f"API gravity {significant(product.api_gravity)}"
        assert product.relative_density
        stated = f"Relative density {significant(product.relative_density)}"
        return product.relative_density * WATER_AT_60F, stated
