"""Ways of ruling paths out before the search takes them."""
