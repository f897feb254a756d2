import secrets
from typing import Any

from django.core.management.base import CommandError, CommandParser

from hui.accounts.forms import SignUpForm
from hui.accounts.management.base import AccountCommand


class Command(AccountCommand):
    help = "Make an account, even when sign-up is closed, and print a link to choose its password."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--email", default="")

    def handle(self, *, username: str, email: str, **options: Any) -> None:
        # Django would send no reset email to an account that has no password at all.
        unknown = secrets.token_urlsafe(32)
        form = SignUpForm(
            {"username": username, "email": email, "password1": unknown, "password2": unknown}
        )
        if not form.is_valid():
            raise CommandError(" ".join(str(errors[0]) for errors in form.errors.values()))
        self.print_reset_link(form.save())
