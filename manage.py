#!/usr/bin/env python3
"""Django's command line, with the embedded database running while a command needs it."""

import sys

from volcal_site.cli import manage

if __name__ == "__main__":
    sys.exit(manage(sys.argv))
