"""Extends a network to accept a pattern, as NETEDI did."""
