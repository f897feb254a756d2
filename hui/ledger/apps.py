from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate

from hui.ledger import guards


class LedgerConfig(AppConfig):
    name = "hui.ledger"

    def ready(self) -> None:
        post_migrate.connect(_install_guards, sender=self)


def _install_guards(using: str, **_: Any) -> None:
    guards.install(connections[using])
