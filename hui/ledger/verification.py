"""The invariants that hold for any book, whatever association it belongs to."""

from collections import Counter
from collections.abc import Iterator

from hui.ledger import positions
from hui.ledger.models import ROUTES, Entry

_SHARED = ("cash", "pool")

Balances = Counter[tuple[str, int, int]]
"""Debits minus credits by account, period and share. Cash and the pool belong to share 0."""


def faults(book: int) -> Iterator[str]:
    fields = ("number", "reverses", "kind", "debit", "credit", "amount", "period", "share")
    reversible = {}
    expected = 1
    entries = Entry.objects.filter(book_id=book).order_by("number").values_list(*fields)
    for number, reverses, kind, debit, credit, *rest in entries:
        if number != expected:
            yield f"Entry {expected} is missing."
        expected = number + 1
        if ROUTES.get(kind) not in ((debit, credit), (credit, debit)):
            yield f"Entry {number} uses the wrong accounts for a {kind}."
        if reverses is None:
            reversible[number] = (kind, debit, credit, *rest)
        elif reversible.pop(reverses, None) != (kind, credit, debit, *rest):
            yield f"Entry {number} is not the one exact reversal of entry {reverses}."
    open_cells = {key[1:] for key in balances(book) if key[0] not in _SHARED}
    if set(positions.unsettled(book)) != open_cells:
        yield "The bookmark hides an unsettled period."


def balances(book: int) -> Balances:
    """The trial balance, without the accounts that stand at zero."""
    totals: Balances = Counter()
    entries = Entry.objects.filter(book_id=book)
    for debit, credit, amount, period, share in entries.values_list(
        "debit", "credit", "amount", "period", "share"
    ):
        for account, change in ((debit, amount), (credit, -amount)):
            totals[account, period, 0 if account in _SHARED else share] += change
    return Counter({account: amount for account, amount in totals.items() if amount})
