from apps.calculations.sheets.fields import WEIGHT_DENSITY_RANGE
from apps.calculations.values.units import Dimension

from ..kind import CertificateValue, StandardKind, uncertainty_values

KINDS = [
    StandardKind(
        "weight",
        "Weight",
        (
            CertificateValue(
                "correction", "Correction", Dimension.MASS, hint="True mass minus nominal mass."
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
        ),
        main_value="b",
    ),
]
