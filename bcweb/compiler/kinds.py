"""Analysis: what can be known of a value's scale before it is computed.

A value of known kind is *held* as the whole number value * 10^high, where `high` bounds its scale.
This rests on one fact: a sum is exact, and a product or quotient is cut at a place that does not depend
on how many trailing zeros its operands carry. So digits can be computed at a fixed scale, and the true
scale, which only printing, scale() and length() can see, is tracked on the side or not at all.
A value of unknown kind (None) is *boxed*: an ordinary int or Decimal.
"""

from __future__ import annotations

from bcweb.numbers import Num, scale_of

# Past this scale the arithmetic outweighs the interpreter, and Decimal's own algorithms serve better.
MAX_HELD_SCALE = 600
# x^n is computed inline for a constant n up to this.
MAX_INLINE_EXPONENT = 16
UNKNOWN_SCALE = -1


class Kind:
    """The scale is at least `low` and at most `high`."""

    __slots__ = ("high", "low")

    def __init__(self, low: int, high: int) -> None:
        self.low, self.high = low, high

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Kind) and (self.low, self.high) == (other.low, other.high)

    @property
    def exact(self) -> bool:
        return self.low == self.high


WHOLE = Kind(0, 0)


def entry_scale(value: Num) -> int:
    """The scale by which a loop is specialised for a variable's value."""
    if isinstance(value, int):
        return 0
    scale = scale_of(value)
    return scale if scale == 0 or max(scale, value.adjusted()) <= MAX_HELD_SCALE else UNKNOWN_SCALE


def join(a: Kind | None, b: Kind | None) -> Kind | None:
    return Kind(min(a.low, b.low), max(a.high, b.high)) if a and b else None


class Rules:
    """bc's scale rules over kinds.

    `scale` is the value of that variable if it is fixed. Without `fractions`, only whole numbers are held.
    """

    def __init__(self, scale: int | None, fractions: bool) -> None:
        self.scale = scale
        self.fractions = fractions

    def kind(self, low: int, high: int) -> Kind | None:
        return Kind(low, high) if 0 <= high <= (MAX_HELD_SCALE if self.fractions else 0) else None

    def cut(self, *operands: Kind) -> int | None:
        """The place max(scale, scales of the operands), if that is certain."""
        if self.scale is None:
            return None
        place = max(self.scale, *[kind.high for kind in operands])
        return place if place == max(self.scale, *[kind.low for kind in operands]) else None

    def binary(self, operator: str, a: Kind | None, b: Kind | None, constant: Num | None) -> Kind | None:
        """`constant` is the right operand's value, if it is a constant."""
        if operator == "&&":
            return WHOLE if a == b == WHOLE else None
        if operator not in ("+", "-", "*", "/", "%", "^"):
            return WHOLE
        if operator == "/" and self.scale == 0:
            return WHOLE
        if a is None or b is None:
            return None
        if operator in ("+", "-"):
            return Kind(max(a.low, b.low), max(a.high, b.high))
        if operator == "*":
            return self._product(a, b)
        if operator == "^":
            return self._power(a, b, constant)
        if self.scale is None:
            return None
        if operator == "/":
            return self.kind(self.scale, self.scale)
        return self.kind(max(self.scale + b.low, a.low), max(self.scale + b.high, a.high))

    def _product(self, a: Kind, b: Kind) -> Kind | None:
        if WHOLE in (a, b):
            return b if a == WHOLE else a
        cut = self.cut(a, b)
        return None if cut is None else self.kind(min(a.low + b.low, cut), min(a.high + b.high, cut))

    def _power(self, a: Kind, b: Kind, constant: Num | None) -> Kind | None:
        cut = self.cut(a)
        if n := inline_exponent(constant):
            if a == WHOLE:
                return WHOLE
            return None if cut is None else self.kind(min(a.low * n, cut), min(a.high * n, cut))
        if a == WHOLE and isinstance(constant, int) and constant >= 0:
            return WHOLE
        return None if cut is None or b != WHOLE else self.kind(0, cut)

    def unary(self, operator: str, a: Kind | None) -> Kind | None:
        if operator == "-":
            return a
        if operator != "sqrt":
            return WHOLE
        cut = self.cut(a) if a else None
        return None if cut is None else self.kind(0, cut)  # the roots of 0 and 1 have scale 0


def inline_exponent(constant: Num | None) -> int:
    """The exponent, or 0 if the power is not one to compute inline."""
    return constant if isinstance(constant, int) and 1 <= constant <= MAX_INLINE_EXPONENT else 0
