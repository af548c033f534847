"""Seeded random operations, read and printed in random bases, against GNU bc itself."""

import os
import random
import shutil
import subprocess

import pytest

from bcweb.numbers import divide, format_number, length, modulo, multiply, parse_number, power, scale_of, sqrt

pytestmark = pytest.mark.skipif(not shutil.which("bc"), reason="GNU bc is not installed")


def random_constant(rng, ibase):
    alphabet = "00123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[: rng.choice([ibase + 1, ibase + 1, 37])]
    head, tail = ("".join(rng.choices(alphabet, k=rng.choice([0, 1, 1, 2, 5, 30]))) for _ in range(2))
    return f"{head}.{tail}" if tail else (head or "0") + rng.choice(["", "", "."])


def random_case(rng):
    """A program and the lines that it should print."""
    ibase = rng.choice([10, 10, rng.randint(2, 36)])
    obase = rng.choice([10, 10, rng.randint(2, 40), rng.choice([100, 999, 1000, 1001, 2**31 - 1])])
    scale, n = rng.choice([0, 0, 1, 5, 20, 50]), rng.randint(-6, 20)
    a_text, b_text = random_constant(rng, ibase), random_constant(rng, ibase)
    a, b = parse_number(a_text, ibase), parse_number(b_text, ibase)
    program = f"scale={scale}; obase={obase}; n={n}; ibase={ibase}\na={a_text}; b={b_text}; ibase=A\n"
    if rng.random() < 0.4:
        program, a = program + "a=-a\n", -a
    results = {"a": a, "length(a)": length(a), "a*b": multiply(a, b, scale), "sqrt(b)": sqrt(b, scale)}
    if b:
        results |= {"a/b": divide(a, b, scale), "a%b": modulo(a, b, scale), "b^n": power(b, n, scale)}
    program += "".join(f"{expression}; scale({expression})\n" for expression in results)
    return program, [format_number(x, obase) for value in results.values() for x in (value, scale_of(value))]


def test_agrees_with_gnu():
    rng = random.Random(7)
    cases = [random_case(rng) for _ in range(1000)]
    source = "".join(program for program, _ in cases)
    env = {"PATH": os.environ["PATH"], "BC_LINE_LENGTH": "0"}
    gnu = subprocess.run(["bc"], input=source, capture_output=True, text=True, env=env, check=True)
    assert not gnu.stderr
    lines = iter(gnu.stdout.splitlines())
    for program, ours in cases:
        assert ours == [next(lines) for _ in ours], program
