"""Python's process-wide settings that a running bc needs changed, shared by the bcs of all threads."""

from __future__ import annotations

import gc
import sys
from _thread import allocate_lock

# At Python's own thresholds, much of the time for a long function goes into searching its tree for cycles.
COLLECTION_THRESHOLDS = 20_000, 1_000


class _Claims:
    """The recursion limit is the highest of those claimed: lowering it under a deep thread kills Python."""

    def __init__(self) -> None:
        self._lock = allocate_lock()
        self._frames: dict[object, int] = {}
        self._before = sys.getrecursionlimit(), gc.get_threshold()

    def claim(self, owner: object, frames: int) -> None:
        with self._lock:
            if not self._frames:
                self._before = sys.getrecursionlimit(), gc.get_threshold()
                gc.set_threshold(*COLLECTION_THRESHOLDS)
            self._frames[owner] = frames
            sys.setrecursionlimit(max(self._frames.values()))

    def release(self, owner: object) -> None:
        with self._lock:
            if self._frames.pop(owner, None) is None:
                return
            limit, thresholds = self._before
            sys.setrecursionlimit(max(self._frames.values(), default=limit))
            if not self._frames:
                gc.set_threshold(*thresholds)


CLAIMS = _Claims()
