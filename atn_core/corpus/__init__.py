"""What `atn corpus` does: reading texts, and summing up how a grammar fares on them."""
