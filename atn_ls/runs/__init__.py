"""Runs grammars in a worker process, so that a runaway parse cannot slow the editor."""
