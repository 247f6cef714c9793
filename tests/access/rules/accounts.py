from apps.records.files import stored_file
from tests.records.pictures import png

from ..rule import ADMINISTRATORS, EVERYONE, SIGNED_IN, STAFF, Rule

RULES = {
    "setup": Rule(frozenset(), refused_with=404),  # this laboratory is set up already
    "change-password": SIGNED_IN,
    "second-factor": STAFF,
    "second-factor-remove": ADMINISTRATORS,
    **dict.fromkeys(["sign-in", "sign-out", "choose-password", "laboratory-logo"], EVERYONE),
    **dict.fromkeys(["laboratory", "people", "person"], STAFF),
    **dict.fromkeys(["customers", "customer", "customer-add", "customer-edit"], STAFF),
    **dict.fromkeys(
        ["laboratory-edit", "person-add", "person-edit", "person-password-link"], ADMINISTRATORS
    ),
}


def arguments(world):
    lab = world.lab
    logo = stored_file("logo.png", "image/png", png())
    logo.save()
    lab.laboratory.logo = logo
    lab.laboratory.save()
    return {
        "token": "x",
        "uidb64": "MQ",
        "person_id": lab.technician.pk,
        "customer_id": lab.customer.pk,
    }
