from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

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

    def print_reset_link(self, user: User) -> None:
        path = reverse(
            "accounts:reset",
            args=[urlsafe_base64_encode(b"%d" % user.pk), default_token_generator.make_token(user)],
        )
        self.stdout.write((settings.HUI_URL or "http://127.0.0.1:8000") + path)
        note = f"With this link {user.username} can choose a password, once, within 24 hours."
        if not settings.HUI_URL:
            note += " Change its host and port if Hui is served elsewhere, or set HUI_URL."
        self.stderr.write(note, style_func=str)
