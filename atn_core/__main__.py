"""`python -m atn_core` is the `atn` command."""

from atn_core.cli.main import main

if __name__ == "__main__":
    main()
