"""Standard output, wrapped at the line length."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Printer:
    def __init__(self, write: Callable[[str], None], line_length: int) -> None:
        self._write = write
        self.line_length = line_length
        self.column = 0

    def write(self, text: str) -> None:
        """Strings count toward the column and wrap like numbers, as in GNU bc."""
        width = self.line_length - 2
        if width > 0 and self.column + len(text) > width:
            text = self._wrapped(text, width)
        last_break = text.rfind("\n")
        self._write(text)
        self.column = self.column + len(text) if last_break < 0 else len(text) - last_break - 1

    def _wrapped(self, text: str, width: int) -> str:
        lines = []
        room = max(0, width - self.column)
        for line in text.split("\n"):
            rest = [line[start : start + width] for start in range(room, len(line), width)]
            lines.append("\\\n".join([line[:room], *rest]))
            room = width
        return "\n".join(lines)
