"""Run the command as `python -m exactloc`."""

import sys

from exactloc.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
