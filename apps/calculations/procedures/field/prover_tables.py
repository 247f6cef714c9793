"""The limits of NBSIR 77-1214, Appendix A, for provers of 200 to 5600 dm³.

Each is printed in metric and in US units, which are rounded separately. Both are kept.
"""

from .requirements import Requirement

CAPACITIES = ((200, 53), (500, 132), (1000, 264), (2000, 528), (2800, 740), (5600, 1480))
FIRST_LARGE = 3  # Table 2 begins at 2000 dm³

_LENGTH, _VOLUME = ("mm", "in"), ("cm³", "in³")
# Tables 1 and 2: key, label, which limit, units, and "metric/US" for each capacity.
# The height of the 5600 dm³ prover is printed as 2415 mm, its diameter. 104 in is 2642 mm.
_TABLES = (
    ("capacity_error", "Calibrated less nominal capacity, either way", "most", _VOLUME,
     "100/6 245/15 490/30 1000/62.5 1400/87.5 2800/175"),
    ("diameter", "Inside diameter of the barrel", "nominal", _LENGTH,
     "762/30 914/36 1270/50 1830/72 2235/88 2415/95"),
    ("height", "Total height", "nominal", _LENGTH,
     "1041/41 1443/56.8 1552/61 1780/70 2040/80 2642/104"),
    ("barrel_height", "Height of the barrel", "nominal", _LENGTH,
     "336/13.25 635/25.0 620/24.4 520/20.5 416/16.4 902/35.5"),
    ("neck_diameter", "Inside diameter of the neck", "nominal", _LENGTH,
     "152/6 203/8 254/10 336/13.25 336/13.25 387/15.25"),
    ("neck_height", "Height of the neck", "nominal", _LENGTH,
     "460/18 508/20 508/20 660/26 864/34 915/36"),
    ("wall_thickness", "Thickness of the shell", "nominal", _LENGTH,
     "2.65/0.1046 2.65/0.1046 3.5/0.1345 4/0.165 5/0.1875 5/0.1875"),
    ("neck_thickness", "Thickness of the neck", "nominal", _LENGTH,
     "3.4/0.135 4.2/0.164 6.4/0.250 9.5/0.250 9.5/0.250 9.5/0.250"),
    ("top_band_width", "Width of the top band", "nominal", _LENGTH,
     "100/4 100/4 125/5 150/6 150/6 150/6"),
    ("lower_band_width", "Width of the lower band", "nominal", _LENGTH,
     "125/5 125/5 150/6 150/6 150/6 150/6"),
    ("drain_elevation", "Height of the drain line", "nominal", _LENGTH,
     "- - - 100/4 130/5 150/6"),
    ("graduation", "Smallest division of the scale", "nominal", _VOLUME,
     "75/5 150/10 150/10 400/25 400/25 400/25"),
    ("scale_above", "Range of the scale above zero", "least", _VOLUME,
     "2500/150 4650/275 8300/525 15600/950 22800/1400 46000/2600"),
    ("scale_below", "Range of the scale below zero", "least", _VOLUME,
     "2500/150 4650/275 8300/525 15600/950 22800/1400 46000/2600"),
)  # fmt: skip


def tabled(size: int, in_us_units: bool) -> list[Requirement]:
    """The requirements that depend on the capacity. `size` is a position in `CAPACITIES`."""
    requirements = []
    for key, label, limit, units, columns in _TABLES:
        column = columns.split()[size]
        if column != "-":
            text = f"{column.split('/')[in_us_units]} {units[in_us_units]}"
            least, most, nominal = (
                text if limit == n else "" for n in ("least", "most", "nominal")
            )
            needed = key != "capacity_error"  # a prover may not have been calibrated yet
            requirements.append(Requirement(key, label, least, most, nominal, needed))
    return requirements


def general(is_large: bool, scale_mounting: str, in_us_units: bool) -> list[Requirement]:
    """The requirements of the text, 2.5 and 3.2.1."""

    def size(millimetres: str, inches: str) -> str:
        return f"{inches} in" if in_us_units else f"{millimetres} mm"

    def pressure(kilopascals: str, psi: str) -> str:
        return f"{psi} psi" if in_us_units else f"{kilopascals} kPa"

    in_front = scale_mounting == "front"
    minor = size("3", "0.125") if in_front else size("12", "0.5")
    major = size("6.5", "0.25") if in_front else size("19", "0.75")
    widths = size("0.38", "0.015"), size("0.6", "0.025")
    paint = size("0.138", "0.0054"), size("0.168", "0.0066")
    relief, gap = (pressure("20", "3"), pressure("35", "5")), size("100", "4")
    required = [
        Requirement("top_cone_angle", "Pitch of the top cone", nominal="25 °"),
        Requirement("bottom_cone_angle", "Pitch of the bottom cone", nominal="20 °"),
        Requirement("drain_slope", "Fall of the drain line", nominal="7 °"),
        Requirement("drain_size", "Pipe size of the drain", "4 in" if is_large else "2 in"),
        Requirement("gage_tube_diameter", "Bore of the gage glass", nominal=size("16", "0.625")),
        Requirement("scale_gap", "From the scale to the gage glass", most=size("6", "0.25")),
        Requirement("line_width", "Width of the scale's lines", *widths),
        Requirement("line_spacing", "Clear space between lines", size("1.6", "0.0625")),
        Requirement("minor_line_length", "Length of intermediate lines", minor),
        Requirement("major_line_length", "Length of major lines", major),
    ]
    if_fitted = [
        Requirement("thermowell_angle", "Fall of the thermowell", nominal="15 °", binding=False),
        Requirement("paint_thickness", "Dry film of all coats of paint", *paint),
        Requirement("adapter_height", "Height of the loading adapter", most=size("1220", "48")),
        Requirement("vapor_tube_size", "Pipe size of the vapor return", most="4 in"),
        Requirement("relief_size", "Pipe size of the pressure relief", "2 in"),
        Requirement("relief_pressure", "Rating of the pressure relief", *relief),
        Requirement("rupture_pressure", "Rating of the rupture disc", nominal=pressure("35", "5")),
        Requirement("fill_tube_gap", "From fill tube to bottom cone", gap, size("150", "6")),
    ]
    if is_large:
        opening = size("250", "10")
        if_fitted.append(
            Requirement("cover_opening", "Opening of the ring flange", nominal=opening)
        )
    return [*required, *(requirement._replace(needed=False) for requirement in if_fitted)]
