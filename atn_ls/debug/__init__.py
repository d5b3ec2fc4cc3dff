"""The debug adapter: the Debug Adapter Protocol on standard input and output."""
