#!/usr/bin/env python3
"""The `hui` command, under Django's customary name."""

from hui.cli import main

if __name__ == "__main__":
    main()
