from ..rule import ADMINISTRATORS

RULES = {"system-status": ADMINISTRATORS}
