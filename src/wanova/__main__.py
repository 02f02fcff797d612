"""`python -m wanova` is the `wanova` command."""

import sys

from wanova.cli.main import main

sys.exit(main())
