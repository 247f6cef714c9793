"""NBSIR 73-287, VI: the weighed water is poured into a known measure, to prove the result."""

from collections.abc import Mapping

from ...outcomes.outcome import places_for, value
from ...physics.neck import neck_volume_of
from ...physics.vessels import volume_at_reference
from ...physics.water import WATER_FORMULAS
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds
from ...values.rounding import shown, significant
from .bench import Bench
from .substitution_sheet import CheckPour, CheckStandard, SubstitutionSheet


def write_check_pours(
    sheet: SubstitutionSheet, poured: Mapping[int, tuple[Uncertain, Uncertain]], bench: Bench
) -> None:
    """`poured` holds, by run, the volume of the water that left the vessel and its temperature."""
    work, check = bench.work, sheet.check_standard
    if check is None:
        if poured:
            cause = "A pour is recorded. Name the check standard that received it."
            work.refuse("check_standard.id", cause, blank=True)
        return
    found = {}
    for index, (volume, t) in poured.items():
        run = sheet.runs[index]
        assert run.check_pour
        one = _volume_found(check, run.check_pour, volume, t, index, not run.excluded, bench)
        work.runs[index]["check_volume"] = bench.volume("Check standard", one, detail=True)
        if not run.excluded:
            found[index] = one
    if found:
        _compare(check, found, bench)
    else:
        cause = "A check standard is named, and no run that counts was poured into it."
        work.finding("check-standard", "check_standard.id", cause)


def _volume_found(
    check: CheckStandard,
    pour: CheckPour,
    volume: Uncertain,
    t: Uncertain,
    index: int,
    counts: bool,
    bench: Bench,
) -> Uncertain:
    """The check standard's volume at zero and at its reference temperature, by this pour."""
    section, field = "Check standard", f"runs.{index}.check_pour.water_temperature"
    t_check = bench.temperature(
        pour.water_temperature, field, section, counts=counts, vessel="check standard"
    )
    density = WATER_FORMULAS[bench.sheet.formulas.water].density
    swelling = density(t) / density(t_check)
    neck_field = f"runs.{index}.check_pour.scale_reading"
    neck = neck_volume_of(check, pour.scale_reading, neck_field, bench.work)
    found = volume_at_reference(
        volume * swelling - neck, check.expansion, t_check, check.reference_temperature
    )
    bench.work.step(
        section,
        f"Its volume by the pour of run {index + 1} (temperatures in °C)",
        "V_k = [(V_w − V_Rw) ρ(t_w)/ρ(t_k) − h_k] [1 − α_k (t_k − t_ref)]",
        f"[{bench.text(volume)} × {significant(value_of(swelling), 9)} − {bench.text(neck)}] × "
        f"[1 − {significant(check.expansion)} × ({significant(value_of(t_check))} − "
        f"{significant(check.reference_temperature)})]",
        bench.text(found),
        "NBSIR 73-287, section VI",
    )
    return found


def _compare(check: CheckStandard, found: Mapping[int, Uncertain], bench: Bench) -> None:
    work, unit, volumes = bench.work, bench.unit, list(found.values())
    known = check.volume + work.term(
        "Check standard's certificate",
        check.expanded_uncertainty / check.k,
        check.expanded_uncertainty.unit,
        dof=check.dof,
        estimate=check.volume,
    )
    observed = (
        mean(volumes)
        + work.term("Meniscus, check standard", check.division / 4, check.division.unit)
        + work.repeatability(volumes, unit, "check standard")
    )
    places = places_for(check.volume, unit)
    work.results["check_volume"] = value(
        f"Check standard {check.id}, by the pour", observed, unit, places=places, detail=True
    )
    difference = work.results["check_difference"] = work.measured(
        "Check standard, less its certified volume", observed - known, unit, detail=True
    )
    agrees = not exceeds(abs(difference["value"]), difference["expanded_uncertainty"])
    work.condition(
        f"Pour into check standard {check.id}",
        f"{difference['reported']} from its certificate: {'agrees' if agrees else 'disagrees'}",
    )
    if not agrees:
        state = "dry" if check.basis == "contain" else "wetted and drained"
        cause = (
            f"The pour gives {shown(value_of(observed), check.volume.unit, 7)} for {check.id}, "
            f"whose certificate says {check.volume.text}. The difference, "
            f"{difference['reported']}, is beyond its uncertainty. Was water spilt, and was the "
            f"check standard {state}?"
        )
        work.finding("check-standard", f"runs.{min(found)}.check_pour.scale_reading", cause)
