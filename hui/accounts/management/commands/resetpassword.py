from typing import Any

from hui.accounts.management.base import AccountCommand


class Command(AccountCommand):
    help = "Print a link with which someone can choose a new password."

    def handle(self, *, username: str, **options: Any) -> None:
        self.print_reset_link(self.account(username))
