"""What a grammar is, whatever dialect it was written in."""
