"""ATNs written in Lisp, as states and arcs: the dialects PLANES, ANT, Woods and GATN."""
