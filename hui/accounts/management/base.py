from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser

from hui.accounts.names import find_account


class AccountCommand(BaseCommand):
    """A command about one account."""

    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")

    def account(self, username: str) -> User:
        user = find_account(username)
        if user is None:
            raise CommandError(
                f"No account is named {username!r}. Sign up on the site, or run `hui adduser`."
            )
        if not user.is_active:
            raise CommandError(f"The account {user.username!r} is switched off in the admin.")
        return user
