"""The product on a sheet, and its factors written out as worked steps."""

from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from ...corrections import Correction
from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import outside
from ...values.quantities import Quantity, parse_quantity
from ...values.rounding import fixed, shown, significant
from ...values.units import UNITS, Dimension
from . import api_mpms, own_liquids, product_slips
from .api_mpms import COMMODITIES, HIGHEST_DENSITY, SIXTY_FAHRENHEIT, SOURCE, WATER_AT_60F, Liquid
from .table_factors import check_table_factor, slope_of_table

STATED_FACTOR = Correction(
    "stated-table-factor",
    "A factor from a printed table keeps its sensitivity to the product's temperature.",
)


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
_STATED, _OWN = "Stated on the sheet", "its own coefficient, as stated"
_DENSITY_KEYS = ("api_gravity", "relative_density", "density", "observed")

ApiGravity = Annotated[f.Number, Field(gt=-100, le=1000)]
OwnExpansion = Annotated[
    Quantity, f.quantity(Dimension.EXPANSION, within=("0.00002 /°C", "0.004 /°C"))
]
Compressibility = Annotated[
    Quantity, f.quantity(Dimension.PER_PRESSURE, within=("0.0001 /MPa", "0.02 /MPa"))
]


class Observed(Part):
    """A density or a hydrometer's gravity as it was read, and the sample's own conditions."""

    density: LiquidDensity | None = None
    api_gravity: ApiGravity | None = None
    temperature: ProductTemperature
    pressure: GaugePressure | None = None


class Product(Part):
    """Gravities are at 60 °F. `density` is at the base temperature, which is 60 °F if blank."""

    name: f.Text | None = None
    group: Literal[api_mpms.Group, "water"] | None = None
    api_gravity: ApiGravity | None = None
    relative_density: f.PositiveNumber | None = None
    density: LiquidDensity | None = None
    observed: Observed | None = None
    # Its own coefficients win over those of the tables and of water.
    expansion: OwnExpansion | None = None
    compressibility: Compressibility | None = None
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


class _Worked(NamedTuple):
    factor: Uncertain
    equation: str
    numbers: str
    source: str


class ProductFactors:
    """Gives each reading its factors to the base temperature and zero gauge pressure."""

    def __init__(self, product: Product, work: Worksheet) -> None:
        self.product = product
        self.work = work
        self.known_liquid: Liquid | None = None
        self.is_water = product.group == "water"
        if product.name or self.is_water:
            work.condition("Product", product.name or "Water")
        work.condition("Base temperature of net volumes", product.base)
        # A density out of range is refused even where a stated factor leaves it unused.
        if any(getattr(product, key) is not None for key in _DENSITY_KEYS):
            self.known_liquid = self._identify()

    def check_stated(self, factor: float | None, t: Uncertain, field: str) -> None:
        if factor is not None and not (self.is_water or self.product.expansion):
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
        title = f"Effect of temperature on the liquid{where}"
        if stated is None:
            ctl, equation, numbers, source = self._ctl(t)
            self.work.state(f"The effect of temperature on the product follows {source}.")
        else:
            ctl, equation, numbers, source = self._stated(stated, t), "CTL", "", _STATED
            self.work.state("A factor that is stated on the sheet was read from a printed table.")
        self.work.step(section, title, equation, numbers, significant(value_of(ctl), 10), source)
        if pressure is None:
            return Factors(ctl, 1.0)
        cpl, equation, numbers, source = self._cpl(t, pressure)
        self.work.state(f"The effect of pressure on the product follows {source}.")
        title = f"Effect of pressure on the liquid{where}"
        self.work.step(section, title, equation, numbers, significant(value_of(cpl), 10), source)
        return Factors(ctl, cpl)

    def _stated(self, factor: float, t: Uncertain) -> Uncertain:
        """The table was entered with the thermometer's reading, and so shares its error."""
        if isinstance(t, float) or not self.work.is_corrected(STATED_FACTOR):
            return factor
        if self.known_liquid or self.is_water or self.product.expansion:
            formula = self._ctl(t).factor
            return factor * (formula / value_of(formula))
        slope = slope_of_table(factor, value_of(t), self.product.base_celsius)
        return factor - slope * (t - value_of(t))

    def _ctl(self, t: Uncertain) -> _Worked:
        product, base = self.product, self.product.base_celsius
        celsius = shown(value_of(t), "°C", 7)
        if alpha := product.expansion:
            self.work.condition("The product's own coefficient of expansion", alpha.text)
            numbers = f"f(t = {celsius}, α = {alpha.text})"
            ctl = own_liquids.own_ctl(alpha, t, base)
            return _Worked(ctl, "CTL = exp{−αΔ (1 + 0.8αΔ)}", numbers, _OWN)
        if self.is_water:
            self._require_liquid_water(t)
            ctl, numbers = own_liquids.water_ctl(t, base), f"ρ({celsius}) / ρ({product.base})"
            return _Worked(ctl, "CTL = ρ(t) / ρ(t_base)", numbers, own_liquids.WATER_SOURCE)
        ctl, equation = self.liquid.ctl(t), "CTL = exp{−αΔ [1 + 0.8α (Δ + δ)]}"
        numbers = f"f(t = {shown(value_of(t), '°F', 7)}, α = {self.liquid.expansion:.9f} /°F)"
        if product.base_temperature is not None:
            at_base = self.liquid.ctl(base)
            ctl, numbers = ctl / at_base, f"{numbers} / {significant(at_base, 10)}"
            equation += f" / CTL({product.base})"
        return _Worked(ctl, equation, numbers, SOURCE)

    def _cpl(self, t: Uncertain, pressure: Quantity) -> _Worked:
        stated, gauge = self.product.compressibility, max(pressure, 0.0)
        if stated:
            self.work.condition("The product's own compressibility", stated.text)
            kappa, source = float(stated), _OWN
        elif self.is_water:
            self._require_liquid_water(t)
            kappa, source = own_liquids.water_compressibility(t), own_liquids.WATER_SOURCE
        elif self.product.expansion and not self.known_liquid:
            if gauge:
                cause = "A pressure needs this, or else the product's group and density."
                self.work.refuse("product.compressibility", cause, blank=True)
            kappa, source = 0.0, _OWN
        else:
            numbers = (
                f"1 / (1 − 10⁻⁵ × {significant(value_of(self.liquid.compressibility(t)))} × "
                f"{shown(gauge, 'psi', 7)})"
            )
            cpl = self.liquid.cpl(t, pressure)
            return _Worked(cpl, "CPL = 1 / (1 − 10⁻⁵ F_p P)", numbers, SOURCE)
        numbers = f"1 / (1 − {shown(value_of(kappa), '/kPa', 5)} × {shown(gauge, 'kPa', 7)})"
        return _Worked(1 / (1 - kappa * gauge), "CPL = 1 / (1 − κ P)", numbers, source)

    def _require_liquid_water(self, t: Uncertain) -> None:
        if outside(value_of(t), *own_liquids.WATER_RANGE):
            cause = (
                f"The formulas for water hold from 0 to 40 °C, and a reading is "
                f"{shown(value_of(t), '°C', 4)}. Check it, or give the product's own coefficients."
            )
            self.work.refuse("product.group", cause)

    @property
    def liquid(self) -> Liquid:
        if self.known_liquid is None:
            cause = "Enter the product's API gravity, density or own coefficient, or choose water."
            self.work.refuse("product", cause, blank=True)
        return self.known_liquid

    def _identify(self) -> Liquid:
        product, work = self.product, self.work
        key, *others = [key for key in _DENSITY_KEYS if getattr(product, key) is not None]
        if others:
            work.refuse(_field(others[0]), "Give the product's density in one way only.")
        if product.group is None:
            work.refuse("product.group", "Choose crude, refined or lubricant.", blank=True)
        if product.group == "water":
            work.refuse(_field(key), "Water's density follows its formula. Leave this blank.")
        density, stated = self._density_at_60f(product.group)
        lowest = COMMODITIES[product.group][0].lowest_density
        if outside(density, lowest, HIGHEST_DENSITY):
            found = "out of range" if product.observed else shown(density, "kg/m³", 6)
            work.refuse(
                _field(key),
                f"{stated} is {found} at 60 °F. For this group, {SOURCE} "
                f"covers {lowest} to {HIGHEST_DENSITY} kg/m³.",
            )
        gravity = (product.observed or product).api_gravity
        field = _field(key)
        if product.observed and gravity is not None:
            field = "product.observed.api_gravity"
        if not product_slips.is_relative_density(gravity, field, work):
            is_refined = product.group != "crude"
            product_slips.check_density(product.name, density, field, work, is_refined=is_refined)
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
        if product.observed:
            return self._from_observed(group, product.observed)
        if product.density is not None:
            stated = f"{product.density.text} at {product.base}"
            return api_mpms.density_at_60f(group, product.density, product.base_celsius), stated
        if product.api_gravity is not None:
            relative = api_mpms.relative_density_of(product.api_gravity)
            return relative * WATER_AT_60F, f"API gravity {significant(product.api_gravity)}"
        assert product.relative_density
        stated = f"Relative density {significant(product.relative_density)}"
        return product.relative_density * WATER_AT_60F, stated

    def _from_observed(self, group: api_mpms.Group, observed: Observed) -> tuple[float, str]:
        t, pressure, field = observed.temperature, observed.pressure, _field("observed")
        if observed.api_gravity is None:
            if observed.density is None:
                self.work.refuse(field, "Enter the density or gravity that was read.", blank=True)
            density, read = float(observed.density), observed.density.text
        else:
            if observed.density is not None:
                self.work.refuse(field, "Give the product's density in one way only.")
            density = api_mpms.relative_density_of(observed.api_gravity) * WATER_AT_60F
            read = f"API gravity {significant(observed.api_gravity)}"
        at_60f = api_mpms.density_from_observed(group, density, t, pressure or 0.0)
        under = f" and {pressure.text}" if pressure else ""
        return at_60f, f"{read}, observed at {t.text}{under}"


def _field(key: str) -> str:
    return "product.observed.density" if key == "observed" else f"product.{key}"
