from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from hui.sheets.reading import read_upload
from hui.sweeps.importing import read_file, save_rules

_MAX_BYTES = 100 * 2**20


class Command(BaseCommand):
    help = "Import up to 10,000 rules from a CSV, TSV, xlsx or JSON file of up to 100 MB."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            with file.open("rb") as opened:
                batch = read_file(read_upload(opened, _MAX_BYTES), max_bytes=_MAX_BYTES)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        except ValidationError as error:
            raise CommandError(f"Nothing was imported. {error.messages[0]}") from None
        numbers = save_rules(batch)
        for warning in batch.warnings:
            self.stderr.write(warning)
        self.stdout.write(f"Imported {len(numbers):,} as rules {numbers[0]} to {numbers[-1]}.")
