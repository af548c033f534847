"""Generation: a value as Python text, and its conversions between held and boxed (see kinds.py)."""

from __future__ import annotations

from bcweb.compiler.kinds import WHOLE, Kind
from bcweb.compiler.writer import Writer
from bcweb.numbers import Num, from_scaled, to_scaled

# Longer text goes into a temporary, which also bounds the nesting that Python must parse.
MAX_TEXT = 100
# A constant below this is scaled when the code is generated; a longer one may be slow to convert.
FOLDED_LIMIT = 10**100


class Value:
    """Text that neither fails nor changes anything, so it may be evaluated later, or not at all.

    `scale` is the text of the true scale, which is `kind.high` whenever every name in `full` has the
    value given there.
    """

    __slots__ = ("constant", "full", "is_test", "kind", "never_negative", "scale", "text")

    def __init__(self, text: str, kind: Kind | None, never_negative: bool = False) -> None:
        self.text = text
        self.kind = kind
        self.never_negative = never_negative
        self.scale = str(kind.high) if kind else ""
        self.full: dict[str, int] = {}
        self.constant: Num | None = None
        self.is_test = False  # the text has the right truth, but is no bc number

    @property
    def high(self) -> int:
        assert self.kind
        return self.kind.high

    @property
    def is_local(self) -> bool:
        """A held variable, which only an assignment in this unit can change."""
        return self.kind is not None and self.text.isidentifier() and self.text.endswith("_")

    def tracked_by(self, name: str) -> Value:
        """Take the true scale from a Python variable, unless the kind settles it."""
        if self.kind and not self.kind.exact:
            self.scale, self.full = name, {name: self.kind.high}
        return self

    def scaled_as(self, formula: str, *operands: Value) -> Value:
        if self.kind and not self.kind.exact:
            self.scale = formula
            self.full = {name: high for operand in operands for name, high in operand.full.items()}
        return self

    def with_text(self, text: str) -> Value:
        twin = Value(text, self.kind, self.never_negative)
        twin.scale, twin.full = self.scale, self.full
        return twin


def test_value(text: str) -> Value:
    value = Value(text, WHOLE, never_negative=True)
    value.is_test = True
    return value


class Values:
    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self.boxings = 0  # places that turn a held fraction into a Decimal

    def constant(self, number: Num, kind: Kind | None) -> Value:
        held = to_scaled(number, kind.high) if kind and kind.high else number
        value = Value(self._writer.constant(held), kind, never_negative=number >= 0)
        value.constant = number
        return value

    def ten_to(self, places: int) -> str:
        return self._writer.constant(10**places)

    def number(self, value: Value) -> Value:
        return Value(f"(1 if {value.text} else 0)", WHOLE, never_negative=True) if value.is_test else value

    def simple(self, value: Value) -> Value:
        """The same value as a name or literal, for text that mentions it more than once."""
        value = self.number(value)
        if value.constant is not None or value.text.isidentifier():
            return value
        return value.with_text(self._writer.temporary(value.text))

    def bounded(self, value: Value) -> Value:
        return self.frozen(value) if max(len(value.text), len(value.scale)) > MAX_TEXT else value

    def frozen(self, value: Value) -> Value:
        """The value as it is now, whatever is assigned later."""
        if value.constant is not None:
            return value
        value = self.number(value)
        is_temporary = value.text[0] == "t" and value.text[1:].isdigit()
        result = value.with_text(value.text if is_temporary else self._writer.temporary(value.text))
        return (
            result.tracked_by(self._writer.scale_temporary(self.true_scale(value))) if value.full else result
        )

    def true_scale(self, value: Value) -> str:
        """In a loop scales soon fill up, and a few comparisons then stand in for the formula."""
        if not value.full or value.scale.isidentifier():
            return value.scale
        all_full = " and ".join(f"{name} == {high}" for name, high in value.full.items())
        return f"({value.high} if {all_full} else {value.scale})"

    def held_at(self, value: Value, places: int) -> str:
        """The whole number value * 10^places, for `places` no less than `value.high`."""
        value = self.number(value)
        if places == value.high:
            return value.text
        if value.constant is not None and -FOLDED_LIMIT < value.constant < FOLDED_LIMIT:
            return self._writer.constant(to_scaled(value.constant, places))
        return self._writer.hoisted(value.text, f"({value.text} * {self.ten_to(places - value.high)})")

    def boxed(self, value: Value) -> Value:
        """The value as an ordinary number. A whole one is that already."""
        value = self.number(value)
        if value.kind is None or value.kind == WHOLE:
            return value
        if value.constant is not None:
            return self.constant(value.constant, None)
        self.boxings += 1
        return Value(f"box({value.text}, {value.high}, {self.true_scale(value)})", None, value.never_negative)


def box(held: Num, high: int, scale: int) -> Num:
    if scale != high:
        held //= 10 ** (high - scale)
    return from_scaled(held, scale) if isinstance(held, int) else held.scaleb(-scale)
