"""The language server and debug adapter for ATN grammars."""
