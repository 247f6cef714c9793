"""ASTM D1071, section 2: a measured volume of gas, referred to standard conditions."""

from ...outcomes.outcome import Value, places_for, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import AirCorrections, Run, Sheet
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.units import UNITS
from .bench import Bench, number, ratio_text
from .checks import SAMPLE_TEMPERATURE
from .physics import STANDARD_CONDITIONS, ConditionsName, Moisture, moist, volume_ratio
from .pressures import HIGHEST_BAROMETER, AbsolutePressure, GaugePressure, PressureChange
from .sheet import SOURCE, FactorAt, GasTemperature, GasUncertainty
from .standards import CorrectedStandard
from .unit_system import is_inch_pound

# Not from the source. At twice the atmosphere, natural gas is about 0.2 % from the gas laws.
IDEAL_GAS_LIMIT = 2 * 101325.0


class Sample(Run):
    volume: f.PositiveVolume
    temperature: GasTemperature
    pressure: AbsolutePressure
    gauge_pressure: GaugePressure | None = None
    humidity: f.Humidity


class SampleUncertainty(GasUncertainty):
    reading: f.VolumeUncertainty | None = None
    air_humidity: f.Humidity | None = None


class CertifiedMeter(CorrectedStandard):
    conditions: FactorAt | None = None


class GasVolumeSheet(Sheet):
    standard_conditions: ConditionsName
    moisture: Moisture
    standard: CertifiedMeter | None = None
    air_corrections: AirCorrections | None = None
    manometer_correction: PressureChange | None = None
    runs: f.SomeRows[Sample]
    uncertainty: SampleUncertainty = SampleUncertainty()


def calculate(sheet: GasVolumeSheet, work: Worksheet) -> None:
    bench, unit = Bench(work), sheet.runs[0].volume.unit
    conditions = f"{STANDARD_CONDITIONS[sheet.standard_conditions].text}, {sheet.moisture}"
    work.state(
        f"Each volume is referred to {conditions}, by the laws of an ideal gas, following "
        f"{SOURCE}, section 2. The pressure of water vapour follows CIPM-2007."
    )
    work.condition("Standard conditions", conditions)
    work.captions["runs"] = "Samples"
    volumes = [_standard_volume(sheet, run, unit, bench) for run in bench.each(sheet.runs)]
    kept = [volumes[index] for index in work.counted(sheet.runs, 1, SOURCE)]
    total = sum(kept) + work.other_terms(unit)
    if sheet.uncertainty.process:
        total = total + work.repeatability([], unit)
    label = f"{'Total volume' if len(kept) > 1 else 'Volume'} at {conditions}"
    if len(kept) > 1:
        terms = " + ".join(number(volume, unit) for volume in kept)
        bench.step("Total of the samples that count", "Σ V_s", terms, number(total, unit), "2.3")
    if isinstance(total, float):
        work.state("No uncertainty was evaluated.")
        work.results["standard_volume"] = _plain(label, total, unit)
        if others := [other for other in dict.fromkeys(sheet.report_units) if other != unit]:
            also = [_plain(label, total, other) for other in others]
            work.results["standard_volume"]["also"] = also
    else:
        work.results["standard_volume"] = work.measured(label, total, unit)
    if is_inch_pound(unit) != (sheet.standard_conditions == "inch-pound"):
        cause = (
            f"These conditions do not usually go with volumes in {unit}. The two sets differ in "
            f"temperature and in pressure ({SOURCE}, Note 1): make sure of the contract's."
        )
        work.finding("mixed-conditions", "standard_conditions", cause, "note")


def _standard_volume(sheet: GasVolumeSheet, run: Sample, unit: str, bench: Bench) -> Uncertain:
    measured = bench.possible(
        moist(
            bench.temperature(run.temperature, "Gas"),
            _pressure(run, bench),
            bench.humidity(run.humidity),
        ),
        "pressure",
    )
    SAMPLE_TEMPERATURE.check(measured.temperature, run.temperature.unit, "temperature", bench)
    standard = STANDARD_CONDITIONS[sheet.standard_conditions].state(sheet.moisture)
    volume = run.volume + bench.error("Reading of the volume", "reading")
    if meter := sheet.standard:
        volume = volume * (
            1 + meter.correction + meter.error("Meter", meter.correction, bench.work)
        )
        bench.work.state("The meter's readings are corrected by its certificate.")
        if meter.conditions:
            bench.work.condition("The meter's certificate holds at", f"Its {meter.conditions}")
        numbers = f"{run.volume.text} × (1 + {meter.correction.text})"
        bench.step("Corrected reading", "V = V_i (1 + c)", numbers, number(volume, unit), "17.1.2")
    factor = volume_ratio(measured, standard)
    bench.step(
        "Volume at standard conditions",
        "V_s = V (T_s / T) (p − e) / (p_s − e_s)",
        f"{number(volume, unit)} × "
        f"{ratio_text(measured, standard, run.temperature.unit, run.pressure.unit)}",
        number(volume * factor, unit),
        "2.2 to 2.4",
    )
    if exceeds(value_of(measured.pressure), IDEAL_GAS_LIMIT):
        cause = "Above two atmospheres a fuel gas needs a compressibility factor. None is applied."
        bench.finding("ideal-gas", "pressure", cause)
    bench.add_row(
        {
            "volume": value("Measured volume", volume, unit),
            "factor": value("Factor", factor, "", places=5),
            "standard_volume": _plain("Standard volume", volume * factor, unit),
        }
    )
    return volume * factor


def _plain(label: str, volume: Uncertain, unit: str) -> Value:
    return value(label, volume, unit, places=places_for(value_of(volume), unit, 5))


def _pressure(run: Sample, bench: Bench) -> Uncertain:
    if run.gauge_pressure is None:
        if exceeds(run.pressure, HIGHEST_BAROMETER) and not UNITS[run.pressure.unit].datum:
            cause = (
                f"{run.pressure.text} is above the atmosphere's, and is taken as absolute. If so, "
                "write psia or kPa(a). If a gauge showed it, enter it as that, with the barometer."
            )
            bench.finding("gauge-or-absolute", "pressure", cause)
        return bench.barometer(run.pressure, "Absolute pressure")
    if exceeds(run.pressure, HIGHEST_BAROMETER):
        cause = (
            f"Beside a gauge pressure this is the barometer's reading, and {run.pressure.text} is "
            "too high for one. If it includes the gauge pressure, leave that blank."
        )
        bench.work.refuse(bench.field("pressure"), cause)
    return bench.barometer(run.pressure) + bench.manometer(run.gauge_pressure, "Gauge pressure")


PROCEDURES = [
    Procedure(
        "gas-volume",
        "Gas volume at standard conditions",
        f"{SOURCE}, section 2",
        GasVolumeSheet,
        calculate,
        report_title="Report of Test",
        reports_runs=True,
    )
]
