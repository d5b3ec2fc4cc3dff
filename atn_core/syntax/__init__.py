"""Lossless, error-tolerant readers whose trees know their place in the source."""
