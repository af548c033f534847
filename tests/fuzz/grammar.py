"""bc's grammar as Hypothesis strategies, with no regard for what a program means.

A long run, under caps on memory and time: python -m tests.fuzz.grammar SECONDS
"""

import faulthandler
import sys
import time

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.fuzz.target import TOKENS, exercise


def words(text):
    return st.sampled_from(text.split())


def form(template, *parts):
    return st.builds(template.format, *parts)


def some(part, separator):
    return st.lists(part, max_size=3).map(separator.join)


numbers = words("0 1 2 3 10 .5 1.00 2. 0.0 A Z.Z 1e2 4.2e-3 16777216 99999999999999999999.9")
targets = words("x y i a[0] a[i] b[x] scale ibase obase last . history")
expressions = st.recursive(
    numbers | targets | st.just("read()"),
    lambda inner: st.one_of(
        form("{} {} {}", inner, words("+ - * / % ^ < <= == != > >= && ||"), inner),
        form("{}({})", words("- ! sqrt length scale f g") | st.just(""), inner),
        form("{} {} {}", targets, words("= += -= *= /= %= ^="), inner),
        form("{}({})", words("f g h"), some(inner | words("a[] b[]"), ", ")),
        form("a[{}]", inner),
        st.builds(str.format, words("{}++ {}-- ++{} --{}"), targets),
    ),
    max_leaves=6,
)
strings = form('"{}"', st.text("ab\\nq\n#/*é{}", max_size=4))
optional = expressions | st.just("")


def statements(simple):
    return st.recursive(
        expressions | simple | strings | form("print {}, {}", strings, expressions),
        lambda inner: st.one_of(
            form("{{{}}}", some(inner, "\n")),
            form("if ({}) {}", expressions, inner),
            form("if ({}) {} else {}", expressions, inner, inner),
            form("while ({}) {{{}; {}}}", expressions, inner, words("break continue i++")),
            form("for (i=0; i<3; i++) {}", inner),
            form("for ({}; {}; {}) {}", optional, optional, optional, inner),
        ),
        max_leaves=5,
    )


definitions = form(
    "define {} {{\n{}{}\n}}",
    words("f(x) g(y) h() g(x,a[]) h(*a[])") | st.just("void g(x)"),
    st.sampled_from(["", "auto i\n", "auto i, b[];"]),
    some(statements(form("return {}", optional)), "\n"),
)
programs = st.lists(definitions | statements(st.just("halt")), min_size=1, max_size=4).map("\n".join)


@st.composite
def files(draw):
    """A program, at times damaged, in one of the encodings that bcweb reads."""
    text = draw(programs)
    for _ in range(draw(st.sampled_from([0, 0, 0, 1, 3]))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.sampled_from(TOKENS)) + text[at + draw(st.integers(0, 2)) :]
    return text.encode(draw(words("utf-8 utf-8-sig utf-16 utf-16-be utf-32 cp1252")), "replace")


def fuzzing(examples, seeded):
    return settings(
        max_examples=examples,
        derandomize=seeded,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def main(seconds):
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    count, end = 0, time.monotonic() + seconds

    @fuzzing(500, seeded=False)
    @given(files())
    def batch(data):
        nonlocal count
        count += 1
        faulthandler.dump_traceback_later(20, exit=True)
        exercise(data)

    while time.monotonic() < end:
        batch()
    print(f"{count} inputs, no failure")


if __name__ == "__main__":
    main(float(sys.argv[1]))
