"""Arcs, forms and names in plain words."""
