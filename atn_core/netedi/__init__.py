"""Grows a grammar: arcs for a pattern, as NETEDI did, and arcs and words for a sentence."""
