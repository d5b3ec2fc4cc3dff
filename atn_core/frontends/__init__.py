"""The five dialects: how each is recognised, its arcs and operators, and its front end."""
