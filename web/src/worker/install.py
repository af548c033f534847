"""Runs inside Pyodide: installs the wheel, and imports all of it, since a snapshot keeps no files."""

import gc
import sys
from importlib import import_module
from pathlib import Path

NOT_FOR_BROWSERS = {"__main__", "terminal"}


async def install(folder: str) -> None:
    gc.disable()  # imports make next to no garbage
    (installer,) = Path(folder).glob("micropip-*.whl")
    (wheel,) = Path(folder).glob("bcweb-*.whl")
    sys.path.append(str(installer))
    await import_module("micropip").install(f"emfs:{wheel}", deps=False)
    sys.path.remove(str(installer))
    package = Path(import_module("bcweb").__path__[0])
    for path in package.rglob("*.pyc"):
        parts = path.relative_to(package.parent).with_suffix("").parts
        if not NOT_FOR_BROWSERS.intersection(parts):
            import_module(".".join(parts).removesuffix(".__init__"))
    gc.freeze()  # so that no later collection walks through all of this
    gc.enable()
