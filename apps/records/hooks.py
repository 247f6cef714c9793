from .access import STAFF
from .extensions import MenuEntry, navigation

navigation.add(90)(MenuEntry("History of changes", "history", STAFF, "Laboratory"))
