"""Analysis: which names a piece of a program reads and writes, itself and through its calls."""

from __future__ import annotations

from bcweb.runtime.functions import Functions
from bcweb.syntax import nodes

Node = nodes.Expression | nodes.Statement


class Effects:
    """What the given nodes do themselves, leaving aside what the functions they call do."""

    def __init__(self, *roots: Node | None) -> None:
        self.reads: dict[str, int] = {}  # how many places read each name
        self.writes: set[str] = set()
        self.calls: set[str] = set()
        self.updates: list[nodes.Assign | nodes.Step] = []
        self.statements: set[nodes.Expression] = set()  # expressions whose value is dropped
        self.reads_input = False
        self.size = 0
        self.loop_depth = 0
        pending = [(root, 0) for root in roots if root]
        while pending:
            node, loops = pending.pop()
            self.size += 1
            if type(node) is nodes.Loop:
                loops += 1
                self.loop_depth = max(self.loop_depth, loops)
            self._note(node)
            for child in _children(node):
                pending.append((child, loops))

    @property
    def names(self) -> set[str]:
        return self.writes.union(self.reads)

    @property
    def changes_state(self) -> bool:
        return bool(self.writes or self.calls or self.reads_input)

    def _note(self, node: Node) -> None:
        if isinstance(node, nodes.Variable | nodes.Special | nodes.Element | nodes.WholeArray):
            self.reads[node.name] = self.reads.get(node.name, 0) + 1
        elif isinstance(node, nodes.Assign | nodes.Step):
            self.writes.add(node.target.name)
            self.updates.append(node)
        elif isinstance(node, nodes.Call):
            self.calls.add(node.name)
        elif isinstance(node, nodes.Read):
            self.reads_input = True
        elif isinstance(node, nodes.Evaluate) and not node.shown:
            self.statements.add(node.value)


def _children(node: Node) -> list[Node]:
    found: list[Node | str | None]
    match node:
        case nodes.Number() | nodes.Variable():
            return []
        case nodes.Chain():
            found = [node.first, *[operand for _, operand, _ in node.links]]
        case nodes.Assign(operator="", target=nodes.Variable()) | nodes.Evaluate() | nodes.Return():
            found = [node.value]
        case nodes.Assign():
            found = [node.target, node.value]
        case nodes.Step():
            found = [node.target]
        case nodes.Element():
            found = [node.index]
        case nodes.Unary():
            found = [node.operand]
        case nodes.Call():
            found = [*node.arguments]
        case nodes.Block():
            found = [*node.statements]
        case nodes.Print():
            found = [*node.items]
        case nodes.If():
            found = [*[part for branch in node.branches for part in branch], node.otherwise]
        case nodes.Loop():
            found = [node.condition, node.step, node.body]
        case _:
            return []
    return [child for child in found if child is not None and not isinstance(child, str)]


class Reach:
    """What some calls may do, through any depth of further calls, to names that they do not declare."""

    def __init__(self) -> None:
        self.functions: set[str] = set()
        self.names: set[str] = set()
        self.writes: set[str] = set()


class CallGraph:
    """Valid for as long as no function is defined."""

    def __init__(self, functions: Functions) -> None:
        self._defined = functions.defined
        self._effects: dict[str, Effects] = {}

    def effects(self, function: nodes.Function) -> Effects:
        if function.name not in self._effects:
            self._effects[function.name] = Effects(function.body)
        return self._effects[function.name]

    def reach(self, calls: set[str]) -> Reach:
        reach = Reach()
        pending = list(calls)
        while pending:
            function = self._defined.get(pending.pop())
            if function is None or function.name in reach.functions:
                continue
            effects = self.effects(function)
            own = {local.name for local in function.parameters + function.autos}
            reach.functions.add(function.name)
            reach.names |= effects.names - own
            reach.writes |= effects.writes - own
            pending += effects.calls
        return reach
