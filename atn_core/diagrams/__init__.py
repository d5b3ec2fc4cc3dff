"""Pictures of networks and of parses."""
