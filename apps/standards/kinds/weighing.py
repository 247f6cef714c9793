from apps.calculations.sheets.fields import WEIGHT_DENSITY_RANGE
from apps.calculations.values.units import Dimension

from ..kind import CertificateValue, StandardKind, uncertainty_values

# A certificate that does not say was entered when VolCal took true mass only.
MASS_BASES = (("conventional", "Conventional mass"), ("true", "True mass"))
FIT_BASES = (("conventional", "Conventional mass"), ("true", "True mass less displaced air"))
_NOT_STATED = ("", "Not stated")

KINDS = [
    StandardKind(
        "weight",
        "Weight",
        (
            CertificateValue(
                "correction",
                "Correction",
                Dimension.MASS,
                hint="The certified mass minus the nominal mass.",
            ),
            CertificateValue(
                "mass_basis",
                "Certified in",
                choices=(_NOT_STATED, *MASS_BASES),
                required=False,
                hint="Most certificates give conventional mass. Not stated, it is taken as true.",
            ),
            CertificateValue(
                "density", "Density", Dimension.DENSITY, {"within": WEIGHT_DENSITY_RANGE}
            ),
            *uncertainty_values(Dimension.MASS),
        ),
        nominal=Dimension.MASS,
    ),
    StandardKind(
        "balance",
        "Balance or scale",
        (
            *uncertainty_values(Dimension.MASS),
            CertificateValue(
                "resolution",
                "Resolution",
                Dimension.MASS,
                {"positive": True},
                required=False,
                hint="The last digit shown, as in 0.1 mg. A budget is incomplete without it.",
            ),
            CertificateValue(
                "a",
                "Fit: A",
                Dimension.MASS,
                required=False,
                hint="Indicated mass = A + B × reading + C × reading². Enter all three, "
                "or none for a balance that serves SOP 14 alone.",
            ),
            CertificateValue("b", "Fit: B", minimum=0.9, required=False),
            CertificateValue("c", "Fit: C", Dimension.PER_MASS, required=False),
            CertificateValue(
                "largest_reading",
                "Fit: calibrated up to",
                Dimension.MASS,
                {"positive": True},
                required=False,
            ),
            CertificateValue(
                "mass_basis",
                "The fit gives",
                choices=(_NOT_STATED, *FIT_BASES),
                required=False,
                hint="A faultless scale has B = 1 in conventional mass, as most certificates give, "
                "and B = 0.99985 otherwise.",
            ),
        ),
        main_value="b",
    ),
]
