"""Lets transactional tests empty the append-only tables, which nothing in the product can do."""

from contextlib import contextmanager

import pytest
from django.db import connection, transaction

from hui.ledger import guards


@contextmanager
def unguarded(database=connection):
    """Drop the triggers for a while, as someone with the database's password could."""
    with database.cursor() as cursor:
        if database.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for name in guards.triggers(database):
            table = "" if database.vendor == "sqlite" else f"ON {name.partition('_no_')[0]}"
            cursor.execute(f"DROP TRIGGER IF EXISTS {name} {table}")
    yield
    guards.install(database)


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_guards():
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def flush_unguarded(self, statements):
        with transaction.atomic(self.connection.alias), unguarded(self.connection):
            flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", flush_unguarded)
        yield
