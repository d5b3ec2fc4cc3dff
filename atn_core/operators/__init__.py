"""The operators that arcs call: registers, control, words and structure."""
