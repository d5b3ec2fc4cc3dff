"""Dictionaries, morphology, and turning a sentence into words."""
