from ..rule import Rule

# This laboratory is not the sample one.
RULES = {"demo-sign-in": Rule(frozenset(), refused_with=404)}


def arguments(world):
    return {"role": "administrator"}
