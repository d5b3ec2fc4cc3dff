"""What an editor asks about a grammar, one feature a file. Every answer is plain data."""
