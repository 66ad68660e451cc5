"""Run the command as `python -m exactloc`."""

import sys

from exactloc.cli.main import script

if __name__ == "__main__":
    sys.exit(script())
