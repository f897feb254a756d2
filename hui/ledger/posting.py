"""Add to a book. The caller holds the lock that makes it the book's only writer."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import starmap
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from hui.ledger.models import ROUTES, Entry

_COLUMNS = (
    "book_id", "number", "kind", "debit", "credit", "amount", "period", "share", "reverses",
    "date", "memo", "actor", "recorded_at",
)  # fmt: skip
# Written out, because composing a query costs the ORM more than the database spends running it.
_INSERT = (
    f"INSERT INTO ledger_entry ({', '.join(_COLUMNS)}) VALUES ({', '.join(['%s'] * len(_COLUMNS))})"
)
_NEXT = "SELECT COALESCE(MAX(number), 0) + 1 FROM ledger_entry WHERE book_id = %s"
_APPEND = _INSERT.replace("(%s, %s,", f"(%s, ({_NEXT}),") + " RETURNING number"


class Line(NamedTuple):
    """An entry to be posted. Its amount is signed, and a zero is left out."""

    kind: str
    period: int
    share: int
    amount: int
    reverses: int | None = None


def post(book: int, lines: Iterable[Line], *, actor: str, day: date, memo: str = "") -> list[Entry]:
    """Number the lines and store them. The entries returned are known by number, not by id."""
    lines = [line for line in lines if line.amount]
    if not lines:
        return []
    now = timezone.now()
    moment = connection.ops.adapt_datetimefield_value(now)
    stored = (connection.ops.adapt_datefield_value(day), memo, actor, moment)
    rows = []
    for kind, period, share, amount, reverses in lines:
        debit, credit = map(str, ROUTES[kind][:: 1 if amount > 0 else -1])
        rows.append((str(kind), debit, credit, abs(amount), period, share, reverses))
    with connection.cursor() as cursor:
        if len(rows) == 1 and connection.features.can_return_columns_from_insert:
            cursor.execute(_APPEND, (book, book, *rows[0], *stored))
            (first,) = cursor.fetchall()[0]
        else:
            cursor.execute(_NEXT, [book])
            (first,) = cursor.fetchone()
            cursor.executemany(
                _INSERT, [(book, n, *row, *stored) for n, row in enumerate(rows, first)]
            )
    fields: list[tuple[Any, ...]] = [
        (None, book, n, *row, day, memo, actor, now) for n, row in enumerate(rows, first)
    ]
    return list(starmap(Entry, fields))


def restore(book: int, entries: Iterable[Mapping[str, Any]]) -> None:
    """Store entries that were numbered and dated elsewhere. The caller verifies the book."""
    day, moment = connection.ops.adapt_datefield_value, connection.ops.adapt_datetimefield_value
    rows = [
        (
            book,
            *(entry[column] for column in _COLUMNS[1:-4]),
            *(day(entry["date"]), entry["memo"], entry["actor"], moment(entry["recorded_at"])),
        )
        for entry in entries
    ]
    with connection.cursor() as cursor:
        cursor.executemany(_INSERT, rows)


def reversal_of(entry: Entry) -> Line:
    return Line(entry.kind, entry.period, entry.share, -entry.signed_amount, entry.number)


def standing(book: int, period: int) -> QuerySet[Entry]:
    """A period's entries that are neither reversals nor reversed."""
    entries = Entry.objects.filter(book_id=book, period=period)
    undone = entries.filter(reverses__isnull=False).values("reverses")
    return entries.filter(reverses=None).exclude(number__in=undone).order_by("number")
