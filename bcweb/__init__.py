"""GNU bc, the arbitrary precision calculator language, in pure Python."""

__version__ = "1.0.0"
