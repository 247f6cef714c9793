from apps.calculations.sheets.fields import EXPANSION_RANGE, REFERENCE_TEMPERATURE_RANGE
from apps.calculations.values.units import Dimension

from ..kind import CertificateValue, StandardKind, uncertainty_values

SHELL_VALUES = (
    CertificateValue(
        "reference_temperature",
        "Reference temperature",
        Dimension.TEMPERATURE,
        {"within": REFERENCE_TEMPERATURE_RANGE},
    ),
    CertificateValue(
        "expansion",
        "Cubical coefficient of expansion",
        Dimension.EXPANSION,
        {"within": EXPANSION_RANGE},
    ),
)

KINDS = [
    StandardKind(
        "prover",
        "Prover, measure or flask",
        (
            CertificateValue("volume", "Volume at zero", Dimension.VOLUME, {"positive": True}),
            CertificateValue(
                "basis", "Basis", choices=(("deliver", "To deliver"), ("contain", "To contain"))
            ),
            *uncertainty_values(Dimension.VOLUME),
            *SHELL_VALUES,
            CertificateValue(
                "division",
                "One division of the neck scale",
                Dimension.VOLUME,
                {"positive": True},
                required=False,
                hint="Leave it empty for a slicker plate or a single mark.",
            ),
            CertificateValue(
                "scale_marking",
                "The scale's figures are",
                choices=(
                    ("", "Not stated"),
                    ("divisions", "Counts of divisions"),
                    ("volume", "Volumes, as 5, 10, 15 in³"),
                ),
                required=False,
                hint="Not stated, a reading without a unit counts divisions.",
            ),
        ),
        main_value="volume",
        nominal=Dimension.VOLUME,
    ),
    StandardKind(
        "spheres",
        "Displacement spheres",
        (
            CertificateValue("diameter", "Diameter", Dimension.LENGTH, {"positive": True}),
            *uncertainty_values(Dimension.LENGTH),
        ),
        main_value="diameter",
        nominal=Dimension.LENGTH,
    ),
]
