#!/usr/bin/env python
"""`midline manage`, on the data folder of `make run`."""

import os
import sys
from pathlib import Path

from midline.cli import main

if __name__ == "__main__":
    os.environ.setdefault("MIDLINE_DATA_DIR", str(Path(__file__).resolve().parent / ".midline"))
    sys.exit(main(["manage", *sys.argv[1:]]))
