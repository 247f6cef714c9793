from apps.records.access import STAFF
from apps.records.extensions import MenuEntry, navigation

navigation.add(62)(MenuEntry("Petroleum volume", "petroleum-calculator", STAFF, "Tools"))
navigation.add(64)(MenuEntry("Cost of vapor loss", "vapor-calculator", STAFF, "Tools"))
navigation.add(70)(MenuEntry("Gas volume", "gas-volume", STAFF, "Tools"))
