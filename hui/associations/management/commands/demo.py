import secrets
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection, transaction

from hui.accounts.names import find_account
from hui.associations.demo import create_demo


class Command(BaseCommand):
    help = "Create a sample association half-way through, and say how to open it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", help="Its organizer. Default: a new account.")

    def handle(self, *args: Any, username: str | None, **options: Any) -> None:
        if not connection.introspection.table_names():
            call_command("migrate", verbosity=0)
        with transaction.atomic():
            user = find_account(username) if username else self._new_account()
            if user is None:
                raise CommandError(f"There is no account named {username}.")
            association = create_demo(user)
        site = settings.HUI_URL or "http://127.0.0.1:8000"
        self.stdout.write(f"Organizer's page: {site}{association.get_absolute_url()}")
        self.stdout.write(f"A member's page:  {site}{association.members.get(number=2).link_path}")

    def _new_account(self) -> User:
        """Never an existing one: somebody else may have signed up as `demo`."""
        name, count = "demo", 1
        while find_account(name):
            count += 1
            name = f"demo{count}"
        password = secrets.token_hex(6)
        self.stdout.write(f"Log in as {name} with the password {password}")
        return User.objects.create_user(name, password=password)
