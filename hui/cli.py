"""The `hui` command."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "hui.config.settings"
    execute_from_command_line(["hui", *sys.argv[1:]])
