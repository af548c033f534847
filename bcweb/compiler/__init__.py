"""Turns hot functions and loops into Python code. docs/architecture.md has the outline."""
