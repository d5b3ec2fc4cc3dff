"""Runs the bundled language server (`server`) or debug adapter (`debug`).

The extension starts this with `python -I -S`, so the standard library and `bundled` are the only
places that modules come from.
"""

import runpy
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent / "bundled"))

if __name__ == "__main__":
    if sys.argv[1:] == ["server"]:
        del sys.argv[1]
        runpy.run_module("atn_ls", run_name="__main__")
    else:
        runpy.run_module("atn_core", run_name="__main__")
