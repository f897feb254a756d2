"""The tables printed at the back of the books, correct to the last place."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from ._arrays import choice, count
from .cash import Exact, exact, in_decimals, to_cash

__all__ = ["TABLES", "interest_table"]


def _amount(rate: Decimal, periods: int) -> Decimal:
    """s(n); a(n) is −s(−n)."""
    return ((1 + rate) ** periods - 1) / rate if rate else Decimal(periods)


def _root(rate: Decimal, parts: int) -> Decimal:
    return (1 + rate) ** (Decimal(1) / parts)


def _nominal(rate: Decimal, parts: int) -> Decimal:
    return parts * (_root(rate, parts) - 1)


_ENTRIES: dict[str, Callable[[Decimal, int], Decimal]] = {
    "amount": lambda i, n: (1 + i) ** n,
    "present_value": lambda i, n: (1 + i) ** -n,
    "annuity_amount": _amount,
    "annuity_value": lambda i, n: -_amount(i, -n),
    "annuity_due_amount": lambda i, n: _amount(i, n + 1) - 1,
    "annuity_due_value": lambda i, n: 1 - _amount(i, 1 - n),
    "instalment": lambda i, n: -1 / _amount(i, -n),
    "sinking_fund": lambda i, n: 1 / _amount(i, n),
    "part_period_amount": _root,
    "nominal_rate": _nominal,
    "part_period_factor": lambda i, n: i / _nominal(i, n) if i else Decimal(1),
    "logarithm": lambda i, n: n * (1 + i).log10(),
    "simple_365": lambda i, n: i * n / 365,
    "simple_360": lambda i, n: i * n / 360,
}

TABLES = tuple(_ENTRIES)
"""The names that `interest_table` knows."""


@in_decimals
def interest_table(
    name: str,
    rates: Iterable[Exact],
    periods: Iterable[int],
    *,
    places: int = 8,
    truncate: bool = False,
) -> tuple[tuple[Decimal, ...], ...]:
    """A row for each of `periods` and a column for each of `rates`, rounded or cut to `places`.

    In the part-period and nominal tables a row is a number of parts, and in the simple-interest
    tables a number of days.

    >>> interest_table("annuity_value", ["0.05", 0], [10], places=4)
    ((Decimal('7.7217'), Decimal('10.0000')),)
    """
    choice(name, "name", *TABLES)
    columns = [exact(rate, "rate", above=-1) for rate in rates]
    unit = Decimal(1).scaleb(-count(places, "places", 0))
    rounding = ROUND_DOWN if truncate else ROUND_HALF_UP
    rows = [count(row, "periods") for row in periods]
    return tuple(
        tuple(to_cash(_ENTRIES[name](rate, row), unit, rounding) for rate in columns)
        for row in rows
    )
