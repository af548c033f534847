"""Short, seeded runs against the properties in target.py."""

import random
from itertools import product

from hypothesis import given

from tests.fuzz.grammar import files, fuzzing
from tests.fuzz.target import TOKENS, exercise, samples


@fuzzing(200, seeded=True)
@given(files())
def test_programs_from_the_grammar(data):
    exercise(data)


def test_every_short_ending_of_marks_that_join_lines():
    for marks in product(["\\", "\n", '"', "/*", "#", "1", "\r"], repeat=3):
        exercise("".join(marks).encode())


def test_damaged_programs():
    chance, originals = random.Random(1), samples()
    for _ in range(800):
        data = chance.choice(originals)
        for _ in range(chance.randint(1, 3)):
            at = chance.randint(0, len(data))
            patch = chance.choice([chance.choice(TOKENS).encode(), chance.randbytes(1), b""])
            data = data[:at] + patch + data[at + chance.randint(0, 3) :]
        exercise(data)
