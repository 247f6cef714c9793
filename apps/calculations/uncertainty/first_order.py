"""A number with its first-order errors, by the GUM's law of propagation (JCGM 100, 5.1).

The tests hold every worked example against GTC, which does the same at several times the cost.
"""

import math
from typing import TypeAlias

Components: TypeAlias = dict[str, float]
Operand: TypeAlias = "FirstOrder | float"


class FirstOrder:
    """An estimate `x`, and for each independent error, its sensitivity times its uncertainty."""

    __slots__ = ("components", "x")
    __array_ufunc__ = None  # a NumPy scalar then leaves the arithmetic to this class

    def __init__(self, x: float, components: Components) -> None:
        self.x = x
        self.components = components  # shared between numbers, and so never changed

    def __repr__(self) -> str:
        return f"FirstOrder({self.x!r}, {self.components!r})"

    def through(self, x: float, slope: float) -> "FirstOrder":
        """f(self), given f and its derivative at the estimate."""
        return FirstOrder(x, {name: slope * part for name, part in self.components.items()})

    def _with(self, x: float, slope: float, other: "FirstOrder", its_slope: float) -> "FirstOrder":
        own = self.components
        both = own.copy() if slope == 1 else {name: slope * part for name, part in own.items()}
        for name, part in other.components.items():
            both[name] = both.get(name, 0.0) + its_slope * part
        return FirstOrder(x, both)

    def __add__(self, other: Operand) -> "FirstOrder":
        if isinstance(other, FirstOrder):
            return self._with(self.x + other.x, 1.0, other, 1.0)
        return FirstOrder(self.x + other, self.components)

    __radd__ = __add__

    def __sub__(self, other: Operand) -> "FirstOrder":
        if isinstance(other, FirstOrder):
            return self._with(self.x - other.x, 1.0, other, -1.0)
        return FirstOrder(self.x - other, self.components)

    def __rsub__(self, other: float) -> "FirstOrder":
        return self.through(other - self.x, -1.0)

    def __neg__(self) -> "FirstOrder":
        return self.through(-self.x, -1.0)

    def __mul__(self, other: Operand) -> "FirstOrder":
        if isinstance(other, FirstOrder):
            return self._with(self.x * other.x, other.x, other, self.x)
        return self.through(self.x * other, other)

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> "FirstOrder":
        if isinstance(other, FirstOrder):
            quotient = self.x / other.x
            return self._with(quotient, 1 / other.x, other, -quotient / other.x)
        return self.through(self.x / other, 1 / other)

    def __rtruediv__(self, other: float) -> "FirstOrder":
        quotient = other / self.x
        return self.through(quotient, -quotient / self.x)

    def __pow__(self, power: float) -> "FirstOrder":
        if self.x < 0 and power != int(power):
            raise FloatingPointError("a root of a negative number")
        return self.through(self.x**power, power * self.x ** (power - 1) if power else 0.0)

    def __rpow__(self, base: float) -> "FirstOrder":
        raised = math.pow(base, self.x)
        return self.through(raised, raised * math.log(base))
