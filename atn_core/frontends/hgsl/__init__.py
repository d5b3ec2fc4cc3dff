"""Mayer and Kieras's High-level Grammar Specification Language."""
