import sys

from wattworth.cli import main

sys.exit(main())
