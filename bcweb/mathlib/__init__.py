"""The functions that -l defines. `table` lists them; each module is loaded when first called."""
