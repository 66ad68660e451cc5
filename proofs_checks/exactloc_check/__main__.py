"""Run the checker as `python -m exactloc_check CERTIFICATE`."""

import sys

from .command import main

if __name__ == "__main__":
    sys.exit(main())
