"""What can be told of a grammar without running it."""
