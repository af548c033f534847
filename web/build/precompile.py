"""Runs inside Pyodide, because bytecode must be made by the Python that will load it."""

import ast
import json
import shutil
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from zipfile import ZipFile, ZipInfo

# Imported from C, or only when something goes wrong, so that no trial run would show them.
ALWAYS_KEPT = ("_colorize", "_pylong", "linecache", "traceback", "warnings")
# Looked up by name. They must cover what bcweb/syntax/decoding.py reads.
CODECS = ("cp1252", "utf_16", "utf_16_be", "utf_16_le", "utf_32", "utf_32_be", "utf_32_le", "utf_8_sig")


def py_compile(archive: Path) -> None:
    command = import_module("pyodide_build.cli.py_compile").main
    command([str(archive), "--silent", "--compression-level", "9"], standalone_mode=False)


def compile_wheels(tools: str, wheel: str, folder: str) -> None:
    sys.path += [str(path) for path in Path(tools).glob("*.whl") if not path.name.startswith("micropip")]
    for source in (Path(wheel), *Path(tools).glob("micropip-*.whl")):
        py_compile(Path(shutil.copy(source, folder)))


def modules_in_use(wheel: str) -> str:
    """After a trial start: the modules that are loaded, and those that the wheel could import."""
    for name in (*ALWAYS_KEPT, *(f"encodings.{codec}" for codec in CODECS), *_imports(wheel)):
        if name != "readline":
            import_module(name)
    return json.dumps(sorted(sys.modules))


def _imports(wheel: str) -> Iterator[str]:
    with ZipFile(wheel) as archive:
        trees = [ast.parse(archive.read(name)) for name in archive.namelist() if name.endswith(".py")]
    for node in (node for tree in trees for node in ast.walk(tree)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module


def compile_stdlib(kept_json: str, target: str) -> None:
    kept = json.loads(kept_json)
    (whole,) = Path("/lib").glob("python3*.zip")
    with ZipFile(whole) as source, ZipFile(target, "w") as trimmed:
        for name in source.namelist():
            module = name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            if module in kept or name.startswith(("pyodide/", "_pyodide/")):
                trimmed.writestr(ZipInfo(name), source.read(name))
    py_compile(Path(target))


def library() -> str:
    entries = import_module("bcweb.mathlib.table").FUNCTIONS.values()
    return json.dumps(
        [
            {field: getattr(entry, field) for field in ("name", "description", "group", "standard")}
            | {"signature": f"{entry.name}({', '.join(entry.parameters)})"}
            for entry in entries
        ]
    )
