from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate
from django.utils.translation import pgettext_lazy

from hui.ledger import guards


class LedgerConfig(AppConfig):
    name = "hui.ledger"
    verbose_name = pgettext_lazy("model", "Books")

    def ready(self) -> None:
        post_migrate.connect(_install_guards, sender=self)


def _install_guards(using: str, **_: Any) -> None:
    guards.install(connections[using])
