"""Compiles a grammar to Python, and prunes its search without changing any result."""
