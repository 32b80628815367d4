import sys

from midline.cli import main

sys.exit(main())
