"""From the readings of a direct-reading scale to the volume of the water on it."""

from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.weights import CONVENTIONAL_AIR, CONVENTIONAL_DENSITY, buoyancy_factor
from ...uncertainty.uncertain import Uncertain, polynomial, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ..vessels.terms import resolution_error
from .sheet import ScaleFit, ScaleSheet

# Not from the source: how far past its last point a fit is trusted without a word,
EXTRAPOLATION = 0.05
# and by how much of a load a working scale may be out.
READING_DEVIATION = 0.001
# A faultless scale has B = 0.99985, and B = 1 if its fit gives conventional mass. This is halfway.
LIKE_CONVENTIONAL = 0.999925


def indicated_mass(reading: float, a: float, b: float, c: float) -> float:
    """m = A + B O + C O²: a body's mass less that of the air it displaces.    SP 250-72, eq. 3A

    >>> round(indicated_mass(100.0, 0.001, 0.99985, 1e-8), 6)
    99.9861
    """
    return float(polynomial((a, b, c), reading))


def water_volume(mass: Uncertain, water: Uncertain, air: Uncertain) -> Uncertain:
    """V_t = (m_full − m_empty) / (ρ_w − ρ_a), where `mass` is the bracket.    SP 250-72, eq. 3

    >>> round(water_volume(99.7, 998.2, 1.2), 9)
    0.1
    """
    return mass / (water - air)


def plain(number: Uncertain) -> str:
    """An SI number for a step whose title names the units."""
    return significant(value_of(number), 9)


class FittedScale:
    def __init__(
        self, fit: ScaleFit | None, work: Worksheet, densities: Densities | None = None
    ) -> None:
        self.fit, self.work = fit, work
        self._coefficients = [plain(one) for one in (fit.a, fit.b, fit.c)] if fit else []
        # The scale was calibrated where it stands, with weights that this air bore up.
        self._buoyancy = 1.0
        if fit and fit.mass_basis == "conventional":
            air = densities.usual_air() if densities else CONVENTIONAL_AIR
            self._buoyancy = buoyancy_factor(air, CONVENTIONAL_DENSITY)
            work.state(
                "The scale's readings are corrected by the fit from its calibration, which gives "
                "conventional mass, and by the buoyancy of weights of 8000 kg/m³."
            )
        elif fit:
            work.state("The scale's readings are corrected by the fit from its calibration.")
        else:
            work.state("The scale's readings are taken as indicated masses, without a correction.")

    def indicated(self, reading: Quantity, load: str, field: str, section: str) -> float:
        if (fit := self.fit) is None:
            return reading
        mass = indicated_mass(reading, fit.a, fit.b, fit.c) * self._buoyancy
        if exceeds(abs(fit.b - 1 + fit.c * reading), READING_DEVIATION):
            cause = (
                "The fit changes a reading by more than 0.1 %. Check B, and C with its unit, "
                "against the scale's certificate."
            )
            self.work.finding("implausible-fit", "scale_fit", cause)
        largest = fit.largest_reading
        if largest and exceeds(reading, largest * (1 + EXTRAPOLATION)):
            cause = f"{reading.text} is past the scale's calibration, which ends at {largest.text}."
            self.work.finding("beyond-scale-fit", field, cause)
        (a, b, c), read = self._coefficients, plain(reading)
        equation, numbers = "A + B O + C O²", f"{a} + {b} × {read} + {c} × {read}²"
        if self._buoyancy != 1:
            equation = f"({equation}) (1 − ρ_a/8000)"
            numbers = f"({numbers}) × {plain(self._buoyancy)}"
        self.work.step(
            section,
            f"Indicated mass, {load} (in kg)",
            f"m = {equation}",
            numbers,
            shown(mass, "kg"),
            "NIST SP 250-72, equation 3A",
        )
        return mass


class Scale(FittedScale):
    """The scale on which a whole volume is weighed."""

    def __init__(
        self, sheet: ScaleSheet, work: Worksheet, densities: Densities | None = None
    ) -> None:
        super().__init__(sheet.scale_fit, work, densities)
        self.sheet = sheet
        self._errors: dict[str, Uncertain] = {}
        self._heaviest = 0.0
        self.u, self.dof = sheet.uncertainty.balance, sheet.uncertainty.balance_dof
        if self.fit:
            return
        cause = (
            "Without a fit, each reading is taken as the mass less the displaced air. A scale "
            "that was adjusted with steel weights reads 0.015 % more than that. Pick a scale "
            "that has a fit, or enter one."
        )
        work.finding("no-scale-fit", "scale_fit", cause)

    def mass(self, reading: Quantity, load: str, field: str, section: str) -> Uncertain:
        """The indicated mass, with the error that all weighings of one kind of `load` share."""
        mass = self.indicated(reading, load, field, section)
        self._heaviest = max(self._heaviest, reading)
        if load not in self._errors:
            error = self.work.term(f"Balance, {load}", self.u, dof=self.dof, estimate=reading)
            self._errors[load] = error + resolution_error(load, self.sheet, self.work)
        return mass + self._errors[load]

    def check_basis(self) -> None:
        """Once all is weighed: a fit that does not say which mass it gives, and lies near 1."""
        fit = self.fit
        if not fit or fit.mass_basis or self.work.has_finding("implausible-fit"):
            return
        if fit.b + fit.c * self._heaviest > LIKE_CONVENTIONAL:
            cause = (
                f"A faultless scale has B = 0.99985, and B = {plain(fit.b)} looks like a fit to "
                "conventional mass, as most certificates give. The volume would then be 0.015 % "
                "too large. Say which mass the scale's certificate gives."
            )
            self.work.finding("fit-mass-unknown", "scale_fit.mass_basis", cause)
