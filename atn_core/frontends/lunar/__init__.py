"""The notation of Woods's LUNAR, as its MacLisp port has it."""
