"""Generation: statements."""

from __future__ import annotations

from bcweb.compiler.expressions import Expressions
from bcweb.compiler.plan import Count, Plan, counted
from bcweb.compiler.program import Program
from bcweb.compiler.writer import Writer
from bcweb.syntax import nodes

# Each `else if` costs a level of indentation, so a long ladder is cut into flights of this many.
FLIGHT = 6


class Statements:
    """Subclasses say how their kind of unit is left, and may hand loops to units of their own."""

    def __init__(self, program: Program, plan: Plan, writer: Writer) -> None:
        self.program = program
        self.plan = plan
        self.writer = writer
        self.expressions = Expressions(program, plan, writer)
        self._steps: list[nodes.Expression | None] = []  # what `continue` must do first, for each open loop

    def leave(self, result: str) -> None:
        """Return from the bc function."""
        raise NotImplementedError

    def statement(self, node: nodes.Statement) -> None:
        writer, expressions = self.writer, self.expressions
        outer = writer.at, writer.temporaries
        writer.at = node.at
        match node:
            case nodes.Evaluate(shown=False):
                expressions.perform(node.value)
            case nodes.Evaluate(value=nodes.Call() as call):
                if result := expressions.call(call, as_statement=True):
                    writer.line(f"show({result.text})")
            case nodes.Evaluate():
                writer.line(f"show({expressions.boxed(node.value)})")
            case nodes.Print():
                for item in node.items:
                    writer.line(
                        f"write({writer.constant(item)})"
                        if isinstance(item, str)
                        else f"show({expressions.boxed(item)}, '')"
                    )
            case nodes.Block():
                for statement in node.statements:
                    self.statement(statement)
            case nodes.If():
                self._if(node)
            case nodes.Loop():
                self.loop(node)
            case nodes.Jump():
                self._jump(node.keyword)
            case nodes.Return():
                self.leave(expressions.boxed(node.value) if node.value else "0")
        writer.at, writer.temporaries = outer

    def _if(self, node: nodes.If) -> None:
        writer = self.writer
        flights = [node.branches[start : start + FLIGHT] for start in range(0, len(node.branches), FLIGHT)]
        reached = writer.temporary("0") if len(flights) > 1 else ""
        for number, flight in enumerate(flights, 1):
            depth = writer.depth
            if number > 1:
                writer.open(f"if {reached} == {number}")
            for branch in flight:
                writer.open(f"if {self.expressions.test(branch[0])}")
                self.statement(branch[1])
                writer.close()
                if node.otherwise or branch is not node.branches[-1]:
                    writer.open("else")
            if number < len(flights):
                writer.line(f"{reached} = {number + 1}")
            elif node.otherwise:
                self.statement(node.otherwise)
            while writer.depth > depth:
                writer.close()

    def loop(self, node: nodes.Loop) -> None:
        if count := counted(node, self.plan):
            self._counted_loop(node, count)
            return
        writer = self.writer
        writer.open("while True")
        if node.condition:
            writer.line(f"if not {self.expressions.test(node.condition)}: break")
        self._body(node.body, node.step)
        if node.step:
            self.expressions.perform(node.step)
        writer.close()

    def _counted_loop(self, node: nodes.Loop, count: Count) -> None:
        writer, expressions = self.writer, self.expressions
        counter = expressions.name(count.name)
        bound = expressions.values.simple(expressions.value(count.bound)).text
        stride = expressions.value(count.stride).text if count.stride else "1"
        types = [f"type({text})" for text in (counter, bound, stride) if not text.isdigit()]
        stop = f"{bound} {count.sign} 1" if count.comparison.endswith("=") else bound
        sign = 1 if count.sign == "+" else -1
        writer.open(f"if {counter} {count.comparison} {bound}")
        fits = " is ".join([*types, "int"]) + (f" and {stride} > 0" if count.stride else "")
        steps = f"range({counter}, {stop}, {count.sign.strip('+')}{stride})"
        writer.open(f"for {counter} in {steps} if {fits} else count({counter}, {stop}, {stride}, {sign})")
        self._body(node.body, None)
        writer.close()
        writer.line(f"else: {counter} {count.sign}= {stride}")
        writer.close()

    def _body(self, body: nodes.Statement, step: nodes.Expression | None) -> None:
        self._steps.append(step)
        self.statement(body)
        self._steps.pop()

    def _jump(self, keyword: str) -> None:
        if keyword == "continue" and (step := self._steps[-1]):
            self.expressions.perform(step)
        self.writer.line("raise Halt" if keyword == "halt" else keyword)
