"""The Python half of the Web Worker. It imports nothing of Pyodide, so it also runs natively in tests."""
