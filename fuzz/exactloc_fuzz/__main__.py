"""python -m exactloc_fuzz"""

import sys

from exactloc_fuzz.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
