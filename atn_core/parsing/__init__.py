"""Parsing sentences with a grammar: choosing an engine, limits, results and reasons."""
