"""FORMAT's control strings."""
