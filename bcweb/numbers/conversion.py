"""Divide-and-conquer conversions of long whole numbers between int, Decimal and decimal text."""

from __future__ import annotations

from decimal import Decimal

# Below the 640 digits at which Python may be set to refuse a conversion between int and str.
LEAF_DIGITS = 600
# Up to here splitting by int division, though quadratic, beats joining by Decimal multiplication.
DIVISION_BITS = 40_000


def int_to_text(n: int) -> str:
    """The decimal digits of n >= 0."""
    if n.bit_length() > DIVISION_BITS:
        return str(int_to_decimal(n))
    return _divide_into_text(n, {})


def _divide_into_text(n: int, fives: dict[int, int]) -> str:
    pieces: list[str] = []

    def write(n: int, width: int) -> None:
        if width <= LEAF_DIGITS:
            pieces.append(str(n).zfill(width))
            return
        half = width // 2
        if half not in fives:
            fives[half] = 5**half
        # 10^half = 5^half * 2^half, and the second factor is only a shift.
        high, rest = divmod(n >> half, fives[half])
        write(high, width - half)
        write(rest << half | n & ((1 << half) - 1), half)

    write(n, n.bit_length() * 30103 // 100_000 + 1)
    return "".join(pieces).lstrip("0") or "0"


def int_to_decimal(n: int) -> Decimal:
    fives: dict[int, int] = {}
    twos: dict[int, Decimal] = {}

    def two_to(bits: int) -> Decimal:
        if bits not in twos:
            if bits <= DIVISION_BITS:
                twos[bits] = Decimal(_divide_into_text(1 << bits, fives))
            else:
                root = two_to(bits // 2)
                twos[bits] = root * root * (1 + bits % 2)
        return twos[bits]

    def join(n: int, bits: int) -> Decimal:
        if n.bit_length() <= DIVISION_BITS:
            return Decimal(_divide_into_text(n, fives))
        half = bits // 2
        return join(n >> half, bits - half) * two_to(half) + join(n & ((1 << half) - 1), half)

    magnitude = join(abs(n), n.bit_length())
    return -magnitude if n < 0 else magnitude


def text_to_int(digits: str, base: int = 10) -> int:
    twos = (base & -base).bit_length() - 1
    odd = base >> twos
    if odd == 1:
        return int(digits, base)  # Linear, and free of Python's limit on length.
    powers: dict[int, int] = {}

    def join(start: int, stop: int) -> int:
        if stop - start <= LEAF_DIGITS:
            return int(digits[start:stop], base)
        half = (stop - start) // 2
        if half not in powers:
            powers[half] = odd**half
        return (join(start, stop - half) * powers[half] << half * twos) + join(stop - half, stop)

    return join(0, len(digits))


def decimal_to_int(a: Decimal) -> int:
    """`a` cut toward zero."""
    magnitude = text_to_int(str(abs(a).quantize(Decimal(1))))
    return -magnitude if a < 0 else magnitude
