"""What an editor asks, one feature a file."""
