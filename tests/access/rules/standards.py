from apps.records.files import stored_file
from apps.standards.models import Standard

from ..rule import STAFF

RULES = dict.fromkeys(
    [
        *("standards", "standard", "standard-add", "standard-edit"),
        *("certificate-add", "certificate-edit", "certificate-file"),
        *(
            "weight-sets",
            "weight-set",
            "weight-set-add",
            "weight-set-edit",
            "weight-set-certificate",
        ),
    ],
    STAFF,
)


def arguments(world):
    weight = Standard.objects.get(code="S")
    certificate = weight.certificates.first()
    file = stored_file("certificate.pdf", "application/pdf", b"%PDF-1.7")
    file.save()
    weight.certificates.update(file=file)
    return {
        "standard_id": weight.pk,
        "certificate_id": certificate.pk,
        "weightset_id": weight.weight_set_id,
    }
