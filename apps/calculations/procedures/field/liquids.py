"""A liquid other than water, in a measure that was calibrated with water."""

from typing import Annotated

from pydantic import Field

from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part
from .api_mpms import WATER_AT_60F
from .product import LiquidDensity


class OtherLiquid(Part):
    """Its `density`, or its `relative_density` to water at 60 °F."""

    name: f.Text | None = None
    density: LiquidDensity | None = None
    relative_density: Annotated[f.Number, Field(ge=0.4, le=2)] | None = None

    def density_on(self, field: str, work: Worksheet) -> float:
        """The density. `field` is where the liquid stands on the sheet."""
        if self.density is None:
            if self.relative_density is None:
                cause = "Enter the liquid's density or relative density."
                work.refuse(f"{field}.density", cause, blank=True)
            return self.relative_density * WATER_AT_60F
        if self.relative_density is not None:
            work.refuse(f"{field}.relative_density", "Give the liquid's density in one way only.")
        return float(self.density)
