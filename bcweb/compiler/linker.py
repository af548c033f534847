"""Keeps compiled code for as long as what it assumed holds, and hands it to the walker."""

from __future__ import annotations

from bcweb.compiler.kinds import entry_scale
from bcweb.compiler.program import Program
from bcweb.compiler.units import FunctionUnit, Site
from bcweb.compiler.writer import TooComplex
from bcweb.runtime.machine import Machine
from bcweb.syntax import nodes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from bcweb.compiler.program import Invoke
    from bcweb.numbers import Num
    from bcweb.runtime.arrays import Array

    FromList = Callable[[Sequence[Num | Array]], Num]


class Linker:
    """A function is compiled for one ibase, so a change of ibase swaps what its global holds.

    Calls already under way keep their code, which is just the rule for constants in functions.
    """

    def __init__(self, machine: Machine, invoke: Invoke) -> None:
        self._machine = machine
        self._values = machine.values
        self._invoke = invoke
        self.program = Program(machine, invoke)
        self._functions: dict[tuple[nodes.Function, int], tuple[Callable[..., Any], FromList] | None] = {}
        self._sites: dict[tuple[nodes.Loop, int | None], Site | None] = {}
        self._top_level_sites: dict[tuple[nodes.Loop, int | None], Site | None] = {}
        self._linked_base = self._values["ibase"]
        self.written: set[str] = set()  # names that compiled code may have assigned, unseen by the walker
        machine.on_ibase_change = self._relink

    def forget(self) -> None:
        for function, _ in self._functions:
            function.calls = 0
        for loop, _ in self._sites:
            loop.rounds = 0
        self._functions, self._sites = {}, {}
        self.program = Program(self._machine, self._invoke)

    def settle(self) -> None:
        """After a block: its loops cannot run again, and an interrupt may have cut a swap short."""
        self._top_level_sites.clear()
        if self._linked_base != self._values["ibase"]:
            self._relink()

    def _relink(self) -> None:
        self._linked_base, base = 0, self._values["ibase"]
        for function, slot in self.program.function_slots.items():
            entries = self._functions.get((function, base))
            self._values[slot] = entries[0] if entries else self.program.stand_in(function)
        self._linked_base = base

    def function(self, function: nodes.Function) -> FromList | None:
        """The function's code for the current ibase, or None if it must be walked."""
        key = function, self._values["ibase"]
        if key not in self._functions:
            try:
                self._functions[key] = entries = FunctionUnit(self.program, *key).build_entries()
                self._values[self.program.function_slot(function)] = entries[0]
                self.written |= self.program.graph.effects(function).writes
            except TooComplex:
                self._functions[key] = None
        found = self._functions[key]
        return found[1] if found else None

    def loop(self, loop: nodes.Loop, base: int | None) -> Callable[[], tuple[Num | None]] | None:
        """Code for the rest of a loop that is being walked, or None. `base` is None at the top level."""
        sites = self._sites if base else self._top_level_sites
        key = loop, base or self._values["ibase"]
        if key not in sites:
            sites[key] = site = Site(self.program, loop, key[1], set())
            self.written |= site.effects.writes
            if not base and "ibase" in site.effects.writes | site.reach.writes:
                sites[key] = Site(self.program, loop, None, set())
        found = sites[key]
        if found is None:
            return None
        values, slots = self._values, self.program.slots
        try:
            return found[values["scale"], *[entry_scale(values[slots[name]]) for name in found.watched]]
        except TooComplex:
            sites[key] = None
            return None
