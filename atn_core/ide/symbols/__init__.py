"""The names in a grammar, and what each stands for."""
