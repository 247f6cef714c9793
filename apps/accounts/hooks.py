from apps.records.access import SIGNED_IN, STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, searches
from apps.records.lists import first_matches

from .models import Customer

navigation.add(50)(MenuEntry("Customers", "customers", STAFF))
navigation.add(10)(MenuEntry("Settings", "laboratory", STAFF, "Laboratory"))
navigation.add(20)(MenuEntry("People", "people", STAFF, "Laboratory"))
navigation.add(10)(MenuEntry("Change password", "change-password", SIGNED_IN, "Account"))
navigation.add(20)(MenuEntry("Second factor", "second-factor", STAFF, "Account"))


@searches.add(40)
def find_customers(request: Request, words: str) -> tuple[str, list[Hit]]:
    visible = Customer.objects.all() if has_role(request.user, STAFF) else Customer.objects.none()
    found = first_matches(visible, ["name", "contact"], words)
    return "Customers", [Hit(c.name, c.contact, c.get_absolute_url()) for c in found]
