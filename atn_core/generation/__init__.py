"""Random sentences that a grammar accepts."""
