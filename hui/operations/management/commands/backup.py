import sys
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from hui.operations import backups


class Command(BaseCommand):
    help = "Make a consistent backup, even while Hui runs, and print its path."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "target",
            nargs="?",
            metavar="FILE",
            help="a new file, a folder, or - for standard output (default: DATA/backups/)",
        )

    def handle(self, *, target: str | None, **options: Any) -> None:
        if target == "-":
            backups.stream(sys.stdout.buffer)
            return
        path = Path(target).expanduser() if target else settings.DATA_DIR / "backups"
        if not target or target.endswith(("/", "\\")) or path.is_dir():
            path /= f"hui-{timezone.now():%Y%m%d-%H%M%S}{backups.SUFFIX}"
        if path.exists():
            raise CommandError(f"{path} exists already. Choose another name.")
        rows = backups.write(path)
        self.stdout.write(str(path))
        self.stderr.write(f"Backed up {rows:,} rows.", style_func=str)
