from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser

from hui.accounts.management.base import AccountCommand
from hui.accounts.tokens import issue_token


class Command(AccountCommand):
    help = "Print a new API token for an account. It can be revoked on the account page."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--name", default="hui token", help="what the token is for")

    def handle(self, *, username: str, name: str, **options: Any) -> None:
        try:
            self.stdout.write(issue_token(self.account(username), name[:80]))
        except ValidationError as error:
            raise CommandError(error.messages[0]) from None
