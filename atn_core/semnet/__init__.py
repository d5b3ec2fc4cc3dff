"""The semantic network that GATN grammars build and query, after SNePS."""
