"""From bytes to a checked tree: decoding, lexing and parsing."""
