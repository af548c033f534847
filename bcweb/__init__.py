"""GNU bc, the arbitrary precision calculator language, in pure Python."""

__version__ = "1.0.0"
__all__ = ["Interpreter", "Result", "run"]

from bcweb.command import Result, run
from bcweb.interpreter import Interpreter
