from ..rule import STAFF

RULES = {"gas-volume": STAFF}
