"""The notation of chapter 23 of Paul Graham's On Lisp."""
