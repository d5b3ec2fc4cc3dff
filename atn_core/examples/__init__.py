"""The examples in a grammar: reading, running and reporting them."""
