"""Square roots of long numbers by Newton's method, using products only."""

from __future__ import annotations

from decimal import Decimal
from math import isqrt

from bcweb.numbers.representation import UNITS, Num, floating, rescale, to_decimal, truncate

# Newton's method starts from an int square root of at most this many digits.
SEED_DIGITS = 2_000

_HALF = Decimal("0.5")


def _inverse_root(a: Decimal, digits: int) -> Decimal:
    """1 / sqrt(a) for 1 <= a < 100, with a relative error below 10^-digits."""
    context = floating(digits + 4)
    if digits <= SEED_DIGITS:
        places = digits + 4
        return to_decimal(isqrt(10 ** (3 * places) // truncate(a.scaleb(places)))).scaleb(-places)
    # A step turns an error d into 1.5 d^2.
    half = digits // 2 + 1
    y = _inverse_root(a, half)
    short = floating(half + 4)
    residue = short.subtract(1, context.multiply(context.plus(a), y * y))
    return context.add(y, y * residue * _HALF)


def approximate_sqrt(a: Decimal, digits: int) -> Decimal:
    """sqrt(a) for a > 0, with a relative error below 10^-digits."""
    shift = a.adjusted() // 2
    context = floating(digits + 4)
    a = context.scaleb(a, -2 * shift)
    half = digits // 2 + 2
    short = floating(half + 2)
    inverse = _inverse_root(a, half)
    # The last step works on the root itself, so that no product has full-length factors.
    root = short.multiply(short.plus(a), inverse)
    return context.add(root, short.subtract(a, root * root) * inverse * _HALF).scaleb(shift)


def long_sqrt(a: Decimal, scale: int) -> Num:
    """sqrt(a) cut toward zero at `scale`."""
    guard = 10
    estimate = approximate_sqrt(a, max(a.adjusted() // 2 + 1 + scale, 0) + guard)
    error = UNITS[guard].scaleb(-scale)
    low = rescale(estimate - error, scale)
    high = rescale(estimate + error, scale)
    if low == high:
        return low
    cut = to_decimal(high).normalize()
    return high if cut * cut <= a else low
