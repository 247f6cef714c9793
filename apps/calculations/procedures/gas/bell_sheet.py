"""The keys of a bell prover's sheet (ASTM D1071, Table 2)."""

import math

from ...sheets import fields as f
from ...sheets.sheet import Part, Run, Uncertainty
from ...values.units import in_unit
from .pressures import GaugePressure
from .sheet import MeterEnd, ScalePosition, TransferSheet
from .standards import BellStandard
from .unit_system import nominal_of


class Bell(Part):
    nominal_volume: f.PositiveVolume | None = None
    tolerance: f.Tolerance | None = None


class Transfer(Run):
    begin: f.Volume
    stop: f.Volume
    room_temperature: f.AirTemperature | None = None
    standard_temperature: f.AirTemperature | None = None
    prover_temperature: f.AirTemperature | None = None


class Span(Part):
    start: ScalePosition
    end: MeterEnd


class BellUncertainty(Uncertainty):
    reading: f.VolumeUncertainty | None = None


class BellSheet(TransferSheet):
    instrument: Bell = Bell()
    standard_volume: f.PositiveVolume
    standard: BellStandard = BellStandard()
    transfers: f.Count = 1
    interval: f.PositiveVolume | None = None
    prover_gauge_pressure: GaugePressure | None = None
    runs: f.SomeRows[Transfer]
    spans: f.Rows[Span] = []
    uncertainty: BellUncertainty = BellUncertainty()


def interval_of(sheet: BellSheet, unit: str) -> float:
    """S_i, if not stated: the fills' nominal volume or the marks' spacing, whichever is rounder.

    A standard that is far from its own nominal volume says little about the scale.
    """
    if sheet.interval:
        return sheet.interval
    fills = sheet.transfers * nominal_of(sheet.standard_volume)
    marks = [run.begin for run in sheet.runs if not run.excluded and run.begin > fills / 2]
    spacings = [mark / round(mark / fills) for mark in marks]
    if not spacings or not all(math.isclose(one, spacings[0]) for one in spacings):
        return fills
    if not math.isclose(spacings[0], fills, rel_tol=0.1):
        return fills
    return min((fills, spacings[0]), key=lambda size: _digits(in_unit(size, unit)))


def _digits(number: float) -> int:
    return len(f"{number:.7e}".partition("e")[0].replace(".", "").rstrip("0"))
