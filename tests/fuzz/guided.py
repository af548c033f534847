"""Coverage-guided fuzzing, under caps on memory and time. It needs `pip install atheris==3.0.0`.

python -m tests.fuzz.guided FOLDER SECONDS

FOLDER keeps the corpus from run to run, and gets any input that fails.
"""

import importlib
import pkgutil
import sys
from pathlib import Path

import atheris


def main(folder, seconds):
    with atheris.instrument_imports(include=["bcweb"]):
        for name in ("bcweb.syntax", "bcweb.compiler", "bcweb.runtime"):
            for module in pkgutil.iter_modules(importlib.import_module(name).__path__):
                importlib.import_module(f"{name}.{module.name}")
        from tests.fuzz.target import TOKENS, exercise, samples

    corpus, words = Path(folder, "corpus"), Path(folder, "tokens.dict")
    corpus.mkdir(parents=True, exist_ok=True)
    for number, sample in enumerate(samples()):
        (corpus / f"sample{number}").write_bytes(sample)
    words.write_text("".join(f'"{_escaped(token)}"\n' for token in TOKENS))
    options = [f"-max_total_time={seconds}", "-timeout=20", "-rss_limit_mb=1024", "-max_len=700"]
    options += [f"-dict={words}", f"-artifact_prefix={folder}/", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], *options, str(corpus)], exercise)
    atheris.Fuzz()


def _escaped(token):
    return "".join(f"\\x{byte:02x}" for byte in token.encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
