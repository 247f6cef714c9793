from apps.records.access import STAFF
from apps.records.extensions import MenuEntry, navigation

navigation.add(70)(MenuEntry("Gas volume", "gas-volume", STAFF, "Tools"))
