"""Guesses which function an unknown name was meant to be."""

from collections.abc import Iterable
from difflib import get_close_matches

# What other languages call bc's functions, where the spelling gives no clue.
_ELSEWHERE = {
    "ln": "l",
    "exp": "e",
    "pow": "p",
    "round": "r",
    "fact": "f",
    "factorial": "f",
    "arctan": "a",
    "log2": "l2",
    "log10": "l10",
    "len": "length",
}
_LONGEST_NAME = 64


def nearest(name: str, own: list[str], library: Iterable[str]) -> str | None:
    if len(name) > _LONGEST_NAME:
        return None
    if name in _ELSEWHERE and not get_close_matches(name, own, n=1):
        return _ELSEWHERE[name]
    matches = get_close_matches(name, [*own, *library, "length", "read", "scale", "sqrt"], n=1)
    return matches[0] if matches else None
