from apps.calculations.units import Dimension

from ..kind import CertificateValue, StandardKind, uncertainty_values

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
            CertificateValue(
                "reference_temperature",
                "Reference temperature",
                Dimension.TEMPERATURE,
                {"within": ("-20 °C", "40 °C")},
            ),
            CertificateValue(
                "expansion",
                "Cubical coefficient of expansion",
                Dimension.EXPANSION,
                {"within": ("0 /°C", "0.001 /°C")},
            ),
            CertificateValue(
                "division",
                "One division of the neck scale",
                Dimension.VOLUME,
                {"positive": True},
                required=False,
                hint="Leave it empty for a slicker plate or a single mark.",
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
