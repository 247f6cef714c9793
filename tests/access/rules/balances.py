from ..rule import BENCH, STAFF

RULES = {"balance-port": STAFF, "sheet-captures": BENCH}
