"""Every library function: the one source for calls, completion, the page's reference and the docs."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Entry:
    """One function. `signature` is as a user writes it; `target` is `module.function` in this package."""

    __slots__ = ("_target", "built_in", "description", "group", "name", "parameters", "standard", "void")

    def __init__(self, group: str, signature: str, target: str, description: str) -> None:
        self.name, _, parameters = signature.removesuffix(")").partition("(")
        self.parameters = tuple(parameters.split(",")) if parameters else ()
        self.description = description
        self.group = group
        self.standard = group == _STANDARD
        self.built_in = group == _BUILT_IN
        self.void = group == _PRINTING
        self._target = target

    def load(self) -> Callable[..., Any]:
        """The function, which takes `(*arguments, scale)`.

        It returns a number or, if void, the `(value, base)` for the caller to print.
        """
        module, _, name = self._target.partition(".")
        function: Callable[..., Any] = getattr(__import__(f"bcweb.mathlib.{module}", fromlist=[name]), name)
        return function


_STANDARD = "Standard library"
_PRINTING = "Printing in another base"
_BUILT_IN = "Also without -l"

_GROUPS = {
    _STANDARD: [
        ("s(x)", "trigonometry.sine", "Sine of x radians."),
        ("c(x)", "trigonometry.cosine", "Cosine of x radians."),
        ("a(x)", "trigonometry.arctangent", "Arctangent of x, in radians."),
        ("l(x)", "exponentials.natural_log", "Natural logarithm of x; 1 - 10^scale if x is not positive."),
        ("e(x)", "exponentials.exponential", "The constant e raised to the power x."),
        ("j(n,x)", "bessel.bessel", "Bessel function of the first kind, of whole order n, at x."),
    ],
    "Rounding": [
        ("r(x,p)", "basics.round_nearest", "x rounded to p places, halves away from zero."),
        ("ceil(x,p)", "basics.round_away", "x rounded away from zero to p places."),
    ],
    "Powers, roots and logarithms": [
        (
            "p(x,y)",
            "powers.real_power",
            "x to the power y, where y may have a fraction if x is not negative.",
        ),
        ("root(x,n)", "powers.root", "The nth root of x; n must be odd if x is negative."),
        ("cbrt(x)", "powers.cube_root", "Cube root of x."),
        ("log(x,b)", "powers.logarithm", "Logarithm of x to base b."),
        ("l2(x)", "powers.binary_log", "Logarithm of x to base 2."),
        ("l10(x)", "powers.decimal_log", "Logarithm of x to base 10."),
    ],
    "Trigonometry": [
        ("pi(p)", "trigonometry.pi", "Pi to p places."),
        ("t(x)", "trigonometry.tangent", "Tangent of x radians."),
        ("a2(y,x)", "trigonometry.angle", "Angle of the point (x, y) in radians, above -pi and up to pi."),
        ("sin(x)", "trigonometry.sine", "Sine of x radians; the same as s(x)."),
        ("cos(x)", "trigonometry.cosine", "Cosine of x radians; the same as c(x)."),
        ("tan(x)", "trigonometry.tangent", "Tangent of x radians; the same as t(x)."),
        ("atan(x)", "trigonometry.arctangent", "Arctangent of x, in radians; the same as a(x)."),
        ("atan2(y,x)", "trigonometry.angle", "Angle of the point (x, y) in radians; the same as a2(y,x)."),
        ("r2d(x)", "trigonometry.degrees", "x radians in degrees."),
        ("d2r(x)", "trigonometry.radians", "x degrees in radians."),
    ],
    "Whole numbers": [
        ("f(n)", "integers.factorial", "Factorial of n."),
        ("perm(n,k)", "integers.permutations", "Ways to pick k of n things in order; 0 if k is above n."),
        ("comb(n,k)", "integers.combinations", "Ways to pick k of n things in any order; 0 if k is above n."),
        ("fib(n)", "integers.fibonacci", "The nth Fibonacci number; fib(0) is 0 and fib(1) is 1."),
        ("gcd(a,b)", "integers.gcd", "Greatest common divisor of a and b, never negative."),
        ("lcm(a,b)", "integers.lcm", "Least common multiple of a and b, never negative."),
        ("modexp(a,e,m)", "integers.modular_power", "a^e % m at scale 0, without computing a^e."),
    ],
    "Bits": [
        ("band(a,b)", "bits.bit_and", "Bitwise and of a and b."),
        ("bor(a,b)", "bits.bit_or", "Bitwise or of a and b."),
        ("bxor(a,b)", "bits.bit_xor", "Bitwise exclusive or of a and b."),
        ("bshl(a,n)", "bits.shift_left", "a shifted left by n bits."),
        ("bshr(a,n)", "bits.shift_right", "a shifted right by n bits."),
        ("bnotn(x,bytes)", "bits.bit_not", "Bitwise not of x in a word of that many bytes."),
        ("bnot8(x)", "bits.bit_not8", "Bitwise not of x in 8 bits."),
        ("bnot16(x)", "bits.bit_not16", "Bitwise not of x in 16 bits."),
        ("bnot32(x)", "bits.bit_not32", "Bitwise not of x in 32 bits."),
        ("bnot64(x)", "bits.bit_not64", "Bitwise not of x in 64 bits."),
    ],
    "Size and order": [
        ("abs(x)", "basics.absolute", "Absolute value of x, with the scale of x."),
        ("min(a,b)", "basics.minimum", "The smaller of a and b, with its own scale."),
        ("max(a,b)", "basics.maximum", "The larger of a and b, with its own scale."),
    ],
    _PRINTING: [
        ("hex(x)", "basics.in_hexadecimal", "Prints x in base 16."),
        ("binary(x)", "basics.in_binary", "Prints x in base 2."),
        ("output(x,base)", "basics.in_base", "Prints x in the given base."),
    ],
    _BUILT_IN: [
        ("random()", "basics.random", "A random whole number from 0 to 2147483647."),
    ],
}

FUNCTIONS: dict[str, Entry] = {
    entry.name: entry for group, rows in _GROUPS.items() for entry in (Entry(group, *row) for row in rows)
}
