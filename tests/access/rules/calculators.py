from ..rule import STAFF

RULES = dict.fromkeys(["gas-volume", "petroleum-calculator", "vapor-calculator"], STAFF)
