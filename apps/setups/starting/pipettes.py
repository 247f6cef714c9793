"""Piston pipettes, burettes and dispensers."""

from apps.calculations.procedures.pipette.piston import NAME
from apps.datasheets.forms.pipette import DELIVERIES, KINDS, SHARES

from ..shipped import StartingSetUp

_ENTRIES = {
    "weighing": "tared",
    "uncertainty.repeatability": "mean",
    "uncertainty.water_density": "0.005 kg/m³",
    "uncertainty.air_density": "0.001 kg/m³",
    "uncertainty.expansion": "0.00014 /°C",
}
_NOTES = (
    "The result is a mean, so the repeatability is that of the mean. The terms for the densities "
    "are VolCal's own allowances for dissolved air and for the air's composition. That for the "
    "coefficient is 0.00024 /°C over √3, since laboratories take it as 0 or as 0.00024 /°C. No "
    "published figure was found for evaporation, the air cushion, the setting or the handling: "
    "enter your own, or declare them negligible."
)

STARTING_SETUPS = [
    StartingSetUp("piston-full", "Piston apparatus, full test", NAME, KINDS, _ENTRIES, _NOTES),
    StartingSetUp(
        "piston-quick",
        "Piston apparatus, quick check",
        NAME,
        KINDS,
        _ENTRIES | {DELIVERIES: "4", SHARES: "100; 10"},
        f"Four deliveries at each end of the range. Its reports do not cite ISO 8655-6. {_NOTES}",
    ),
]
