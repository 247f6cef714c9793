"""A five-run direct-weighing sheet against suncal's GUM calculation of the same model."""

import math
import statistics

from apps.calculations.engine import calculate
from apps.calculations.values.quantities import parse_quantity
from apps.records.examples import load_example

from .timing import report, side_by_side

GALLON = 3.785411784e-3


def five_run_sheet():
    sheet = load_example("provers/direct-weighing")["sheet"]
    del sheet["neck_points"]
    return sheet


def _formulas(sheet):
    """NIST SP 250-72, equations 1 to 5, 15 and 16, as text with one name for each error."""
    si = parse_quantity
    item, fit = sheet["instrument"], sheet["scale_fit"]
    t_air, p, h = (
        statistics.fmean(si(r[key]) for r in sheet["air"])
        for key in ("temperature", "pressure", "humidity")
    )
    kelvin = t_air + 273.15
    air = 3.4848e-3 / kelvin * (p - 6.65287e8 * 100 * h * math.exp(-5315.56 / kelvin))
    t_ref = float(si(item["reference_temperature"]))

    def mass(reading, error):
        indicated = si(fit["a"]) + fit["b"] * si(reading) + si(fit["c"]) * si(reading) ** 2
        return f"({indicated!r} + {error})"

    def viscosity(t):
        return f"(1.76263e-6 - 5.4994e-8*{t} + 1.04326e-9*{t}**2 - 9.178e-12*{t}**3)"

    runs = []
    for run in sheet["runs"]:
        t = f"({statistics.fmean(map(si, run['water_temperature']))!r} + dt)"
        d = f"({t} - 3.9818)"
        terms = (7.0134e-8, 7.926504e-6, -7.575677e-8, 7.314894e-10, -3.596458e-12)
        powers = " + ".join(f"({term})*{d}**{power}" for power, term in enumerate(terms, 1))
        net = f"(999.97358*(1 - ({powers})) + dwater - {air!r} - dair)"
        full, dry, drained = (
            mass(run["full"], "dfull"),
            mass(sheet["dry"], "ddry"),
            mass(run["drained"], "ddrained"),
        )
        neck = run["scale_reading"] * si(item["division"])
        shell = f"(1 - ({float(si(item['expansion']))!r} + dshell)*({t} - {t_ref!r}))"
        contained, delivered = (
            f"(({full} - {tare})/{net} - ({neck!r}) + dneck)*{shell}" for tare in (dry, drained)
        )
        corrected = (
            f"{contained} - ({drained} - {dry})/{net}*({viscosity(t_ref)}/{viscosity(t)})**0.5"
        )
        runs.append((contained, delivered, corrected))
    return dict(
        zip(
            ("contained", "delivered", "delivered_viscosity_corrected"),
            zip(*runs, strict=True),
            strict=True,
        )
    )


def _suncal_model(sheet):
    import suncal
    import sympy

    stated = {
        name: parse_quantity(text, difference=True) for name, text in sheet["uncertainty"].items()
    }
    errors = dict.fromkeys(("dfull", "ddry", "ddrained"), stated["balance"]) | {
        "dt": stated["water_temperature"],
        "dwater": stated["water_density"],
        "dair": stated["air_density"],
        "dshell": stated["expansion"],
        "dneck": parse_quantity(sheet["instrument"]["division"]) / 4,
    }
    formulas = _formulas(sheet)
    values = {
        name: [float(sympy.sympify(run, dict.fromkeys(errors, 0))) for run in runs]
        for name, runs in formulas.items()
    }
    correction = statistics.fmean(values["delivered_viscosity_corrected"]) - statistics.fmean(
        values["delivered"]
    )
    errors["dviscosity"] = abs(correction) / math.sqrt(3)
    functions = [
        f"{name} = ({' + '.join(runs)})/5 + spread{index}{' + dviscosity' * (name == 'delivered')}"
        for index, (name, runs) in enumerate(formulas.items())
    ]
    model = suncal.Model(*functions)
    for name, u in errors.items():
        model.var(name).measure(0).typeb(std=float(u))
    for index, runs in enumerate(values.values()):
        model.var(f"spread{index}").measure(0).typeb(std=statistics.stdev(runs), degf=4)
    return model


def measure():
    sheet = five_run_sheet()
    model = _suncal_model(sheet)
    ours, theirs = calculate(sheet)["results"], model.calculate_gum()
    for name in theirs.expected:
        assert math.isclose(ours[name]["value"] * GALLON, theirs.expected[name], rel_tol=1e-9), name
        assert math.isclose(
            ours[name]["standard_uncertainty"] * GALLON, theirs.uncertainty[name], rel_tol=1e-4
        ), name

    def calculate_afresh():
        parse_quantity.cache_clear()
        calculate(sheet)

    report(
        "Five-run sheet with its budget, against suncal",
        *side_by_side(calculate_afresh, model.calculate_gum, 5),
        faster=50,
    )
