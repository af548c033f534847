"""Suspends Python in the middle of a request, so that the worker can take messages."""

from __future__ import annotations

from _thread import interrupt_main
from collections.abc import Callable
from typing import Any


class Suspension:
    """Only a request can be suspended, and only once at a time.

    Other Python code runs while it waits: Pyodide's, which delivers the promise's value, and the decoding
    of a file. A tick that tried to suspend that code would break it, and leave the request waiting for ever.
    """

    def __init__(self, wait: Callable[[Any], Any] | None, pause: Callable[[], Any]) -> None:
        """`wait` blocks on a promise. The promise from `pause` tells whether the run is to stop."""
        self._wait, self._pause = wait, pause
        self.possible = False

    def wait_for(self, start: Callable[[], Any]) -> Any:
        assert self._wait
        try:
            self.possible = False
            return self._wait(start())
        finally:
            self.possible = True

    def tick(self, *_: object) -> None:
        if self.possible and self.wait_for(self._pause):
            interrupt_main()
