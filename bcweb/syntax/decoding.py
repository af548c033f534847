"""The one place where bytes become text and text becomes lines.

A line ends in "\\n" (CRLF included) or in a lone "\\r". The lexer tells whether such a CR ends a line
or belongs to a string.
"""

from __future__ import annotations

import codecs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_WIDE_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    """The text of a whole file."""
    splitter = LineSplitter()
    return "".join([*splitter.push(data), *splitter.finish()])


def split_lines(text: str) -> Iterator[str]:
    """The lines of text that is already decoded."""
    return map(_decode_line, text.encode("utf-8", "replace").splitlines(keepends=True))


class LineSplitter:
    """Takes a stream in chunks of any size and gives its complete lines."""

    def __init__(self) -> None:
        self._head: bytes | None = b""  # the first bytes, until they tell the encoding
        self._wide: codecs.IncrementalDecoder | None = None
        self._partial: list[bytes] = []
        self._after_cr = False
        self._crlf = False

    def push(self, chunk: bytes) -> Iterable[str]:
        if self._head is not None:
            chunk = self._head + chunk
            if len(chunk) < 4 and (b"\0" in chunk or not chunk.endswith((b"\r", b"\n"))):
                self._head = chunk
                return ()
            self._detect(chunk)
        return self._split(chunk)

    def finish(self) -> Iterable[str]:
        """The lines that only the end of the stream completes."""
        head = self._head or b""
        if head:
            self._detect(head)
        lines = self._split(head, final=True)
        if self._partial:
            lines.append(_decode_line(b"".join(self._partial)))
            self._partial = []
        return lines

    def _detect(self, head: bytes) -> None:
        self._head = None
        if encoding := _wide_encoding(head):
            self._wide = codecs.getincrementaldecoder(encoding)("replace")

    def _split(self, chunk: bytes, final: bool = False) -> list[str]:
        if self._wide:
            chunk = self._wide.decode(chunk, final).encode("utf-8", "replace")
        if not chunk:
            return []
        if self._after_cr and chunk.startswith(b"\n"):
            chunk, self._crlf = chunk[1:], True
        # A line that ends in CR goes out at once, since a coprocess is waiting for its answer.
        self._after_cr = chunk.endswith(b"\r")
        self._crlf = self._crlf or b"\r\n" in chunk
        if self._after_cr and self._crlf:
            chunk += b"\n"
        lines = chunk.splitlines(keepends=True)
        rest = [lines.pop()] if lines and not chunk.endswith((b"\n", b"\r")) else []
        if lines:
            lines[0] = b"".join([*self._partial, lines[0]])
            self._partial = []
        self._partial += rest
        return [_decode_line(line) for line in lines]


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS:
        if head.startswith(mark):
            return encoding
    # bc text holds no NUL, so a zero in every other byte is UTF-16 without a mark.
    even, odd = head[0:4:2], head[1:4:2]
    if odd and not any(odd) and all(even):
        return "utf-16-le"
    if odd and not any(even) and all(odd):
        return "utf-16-be"
    return None


def _decode_line(line: bytes) -> str:
    if line.endswith(b"\r\n"):
        line = line[:-2] + b"\n"
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
