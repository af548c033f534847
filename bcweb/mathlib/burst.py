"""Elementary functions at long precision, by the bit-burst method.

An argument is cut into pieces, each with about as many digits as it has leading zeros. The series for
such a piece is cheap by binary splitting, and there are only log2(digits) pieces. The inverse functions
find their pieces one by one, each from what the earlier ones leave over.
"""

from __future__ import annotations

import math
from decimal import Context, Decimal

from bcweb.mathlib.series import Series
from bcweb.numbers.powers import magnitude
from bcweb.numbers.representation import ONE, UNITS, ZERO, floating

# The places of the first piece. Shorter pieces would each cost as much as this one.
FIRST_PLACES = 12
# Each piece has this many times the places of the one before.
GROWTH = 3
# Covers a few roundings in each of at most 30 pieces, and values as large as e^10.
GUARD_DIGITS = 10


def _pieces(x: Decimal, places: int) -> list[Decimal]:
    """Parts whose sum is x cut to `places` places."""
    pieces = []
    reach = FIRST_PLACES
    while x:
        piece = x.quantize(ONE.scaleb(-min(reach, places)))
        if piece:
            pieces.append(piece)
        x = x - piece if reach < places else ZERO
        reach *= GROWTH
    return pieces


def _times_exp(top: Decimal, bottom: Decimal, x: Decimal, context: Context) -> tuple[Decimal, Decimal]:
    """top / bottom times e^x, as a new ratio."""
    numerator, denominator = Series(abs(x), lambda k: (1, k), context.prec).by_splitting()
    if x < 0:
        numerator, denominator = denominator, numerator
    return context.multiply(top, numerator), context.multiply(bottom, denominator)


def exp(x: Decimal, digits: int) -> Decimal:
    """e^x for a modest x, with a relative error below 10^-digits."""
    context = floating(digits + GUARD_DIGITS)
    top = bottom = ONE
    for piece in _pieces(x, context.prec):
        top, bottom = _times_exp(top, bottom, piece, context)
    return context.divide(top, bottom)


def log(x: Decimal, places: int) -> Decimal:
    """ln x for a modest ln x, within 10^-places."""
    context = floating(places + GUARD_DIGITS)
    top, bottom = context.plus(x), ONE
    total = ZERO
    piece = Decimal(magnitude(x) * math.log(10)).quantize(UNITS[FIRST_PLACES])
    while True:
        # Throughout, ln x = total + ln(top / bottom).
        total += piece
        top, bottom = _times_exp(top, bottom, -piece, context)
        piece, last = _next_piece(top - bottom, top + bottom, context.prec)
        # ln(top / bottom) = 2 atanh(piece), and atanh u - u is about u^3 / 3.
        piece *= 2
        if last:
            return total + piece


def _next_piece(top: Decimal, bottom: Decimal, places: int) -> tuple[Decimal, bool]:
    """The leading digits of a small top / bottom; all `places`, and True, if its cube is negligible."""
    zeros = bottom.adjusted() - top.adjusted() - 1 if top else places
    last = 3 * zeros >= places
    context = floating(max(places - zeros if last else (GROWTH - 1) * zeros, 1) + 2)
    return context.divide(context.plus(top), context.plus(bottom)), last


def _turn(x: Decimal, y: Decimal, angle: Decimal, context: Context) -> tuple[Decimal, Decimal, Decimal]:
    """The point (x, y) turned by `angle` and stretched, and the factor by which it is stretched."""
    z = -(angle * angle)
    places = context.prec
    cos_top, cos_bottom = Series(z, lambda k: (1, (2 * k - 1) * 2 * k), places).by_splitting()
    sin_top, sin_bottom = Series(z, lambda k: (1, (2 * k + 1) * 2 * k), places + 1).by_splitting()
    times = context.multiply
    cosine = times(cos_top, sin_bottom)
    sine = times(times(sin_top, cos_bottom), angle)
    stretch = times(cos_bottom, sin_bottom)
    if not y:
        return times(x, cosine), times(x, sine), stretch
    # Three products in place of four.
    shared = times(cosine, context.add(x, y))
    new_x = context.subtract(shared, times(y, context.add(cosine, sine)))
    return new_x, context.add(shared, times(x, context.subtract(sine, cosine))), stretch


def cos_sin(angle: Decimal, places: int) -> tuple[Decimal, Decimal]:
    """cos and sin of |angle| < 10, each within 10^-places."""
    context = floating(places + GUARD_DIGITS)
    x, y, radius = ONE, ZERO, ONE
    for piece in _pieces(angle, context.prec):
        x, y, stretch = _turn(x, y, piece, context)
        radius = context.multiply(radius, stretch)
    inverse = context.divide(1, radius)
    return context.multiply(x, inverse), context.multiply(y, inverse)


def angle(y: Decimal, x: Decimal, places: int) -> Decimal:
    """atan(y / x) for |y| <= x, within 10^-places."""
    context = floating(places + GUARD_DIGITS)
    x, y = context.plus(x), context.plus(y)
    total = ZERO
    rough = floating(18)
    piece = Decimal(math.atan(rough.divide(rough.plus(y), rough.plus(x)))).quantize(UNITS[FIRST_PLACES])
    while True:
        # Throughout, the answer is total + atan(y / x).
        total += piece
        x, y, _ = _turn(x, y, -piece, context)
        piece, last = _next_piece(y, x, context.prec)
        if last:
            return total + piece
