"""Sums of series in which each term is the one before times z p(k) / q(k), for short ints p and q."""

from __future__ import annotations

from decimal import Decimal, localcontext
from math import isqrt, log10

from bcweb.numbers.powers import magnitude
from bcweb.numbers.representation import ONE, ZERO, floating, length, scale_of, to_decimal, to_scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# Binary splitting works in ints, which are faster, until its numbers have about this many digits.
LEAF_DIGITS = 4_000
# This many terms are joined one at a time.
LEAF_TERMS = 12


class Series:
    """1 + t(1) + t(2) + ..., where t(k) = t(k - 1) z p / q with (p, q) = ratio(k), within 10^-places.

    The terms may rise at first. Once they fall, what is left of the series must be at most 10^9 times
    its first term. Each step keeps only as many digits as the largest term that it can affect needs.
    """

    def __init__(self, z: Decimal, ratio: Callable[[int], tuple[int, int]], places: int) -> None:
        self._z = z.normalize()
        self._ratio = ratio
        places = max(places, 1)
        self._sizes = sizes = [0.0]
        if z:
            gain = magnitude(z)
            size = 0.0
            while True:
                p, q = ratio(len(sizes))
                size += gain + log10(abs(p)) - log10(q)
                if size < -places - 10:
                    break
                sizes.append(size)
        self._count = len(sizes)
        self._peak = sizes.index(max(sizes))
        # There are a few roundings for each term, and each can affect every term.
        self._places = places + 2 * len(str(self._count)) + 12
        self._powers = {1: floating(self._digits_from(0)).plus(self._z)}

    def _digits_from(self, k: int) -> int:
        return self._places + int(self._sizes[max(k, self._peak)])

    def _power(self, n: int) -> Decimal:
        if n not in self._powers:
            half = self._power(n // 2)
            other = half if n % 2 == 0 else self._power(n - n // 2)
            self._powers[n] = floating(self._digits_from(0)).multiply(half, other)
        return self._powers[n]

    def total(self) -> Decimal:
        digits = self._digits_from(0)
        significant = self._z.adjusted() + 1 + scale_of(self._z)
        if digits < LEAF_DIGITS // 10 or 2 * significant * isqrt(self._count) > digits:
            return self.by_rectangles()
        return floating(digits).divide(*self.by_splitting())

    def by_rectangles(self) -> Decimal:
        """For a long z: 2 sqrt(count) long products, and linear work for each term."""
        width = isqrt(self._count // 2) + 1
        powers = [ONE] + [self._power(n) for n in range(1, width + 1)]
        ratio = self._ratio
        total = ZERO
        with localcontext() as context:
            for start in reversed(range(0, self._count, width)):
                context.prec = self._digits_from(start)
                total *= +powers[width]
                for k in reversed(range(start, min(start + width, self._count))):
                    p, q = ratio(k + 1)
                    total = powers[k - start] + (total if p == 1 else total * p) / q
        return total

    def by_splitting(self, weight: Callable[[int], int] | None = None) -> tuple[Decimal, Decimal]:
        """For a short z: the sum as a numerator and a denominator, by binary splitting.

        With a `weight`, term k is multiplied by weight(k), and the error by the largest weight.
        """
        first = weight(0) if weight else 1
        if self._count == 1:
            return Decimal(first), ONE
        ratio = self._ratio
        shift = max(scale_of(self._z), 0)
        term_digits = max(self._z.adjusted() + 1, 0) + shift + length(ratio(self._count)[1])
        leaf = max(LEAF_DIGITS // term_digits, 1)
        top, bottom = (to_scaled(self._z, shift), 10**shift) if leaf > 1 else (0, 0)
        int_powers: dict[int, tuple[int, int]] = {}

        # For the terms from `start` up to `stop`, both functions return the product of the p, the
        # product of the q, and their sum relative to the term before, times that product of the q.
        # In ints, that sum is also multiplied by bottom^(stop - start).
        def in_ints(start: int, stop: int) -> tuple[int, int, int]:
            if stop - start <= LEAF_TERMS:
                all_p = all_q = term = 1
                total = 0
                for k in range(start, stop):
                    p, q = ratio(k)
                    all_p *= p
                    all_q *= q
                    term *= p * top
                    total = total * (q * bottom) + (term * weight(k) if weight else term)
                return all_p, all_q, total
            middle = (start + stop) // 2
            left_p, left_q, left = in_ints(start, middle)
            right_p, right_q, right = in_ints(middle, stop)
            if stop - start not in int_powers:
                int_powers[stop - start] = top ** (middle - start), bottom ** (stop - middle)
            tops, bottoms = int_powers[stop - start]
            return left_p * right_p, left_q * right_q, left * (right_q * bottoms) + right * (left_p * tops)

        def in_decimals(start: int, stop: int) -> tuple[Decimal, Decimal, Decimal]:
            if stop - start == 1:
                p, q = ratio(start)
                return Decimal(p), to_decimal(q), self._powers[1] * (p * weight(start) if weight else p)
            if stop - start <= leaf:
                p, q, total = in_ints(start, stop)
                return to_decimal(p), to_decimal(q), to_decimal(total).scaleb(shift * (start - stop))
            middle = (start + stop) // 2
            left_p, left_q, left = in_decimals(start, middle)
            right_p, right_q, right = in_decimals(middle, stop)
            near, far = floating(self._digits_from(start)), floating(self._digits_from(middle))
            step = far.multiply(far.plus(left_p), far.plus(self._power(middle - start)))
            all_p = far.multiply(far.plus(left_p), right_p) if stop < self._count else ZERO
            return all_p, near.multiply(left_q, right_q), near.add(left * right_q, far.multiply(step, right))

        _, denominator, rest = in_decimals(1, self._count)
        return floating(self._digits_from(0)).add(denominator * first, rest), denominator
