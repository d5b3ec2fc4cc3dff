"""One lint rule a file. Each file here is found by its name."""
