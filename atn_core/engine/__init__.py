"""The interpreter, which is the specification of what a grammar means."""
