from decimal import Decimal
from math import log10

import pytest

from finance_core import interest as m

ENTRIES = {
    "amount": lambda i, n: (1 + i) ** n,
    "present_value": lambda i, n: (1 + i) ** -n,
    "annuity_amount": lambda i, n: m.future_value(i, n, -1),
    "annuity_value": lambda i, n: m.present_value(i, n, -1),
    "annuity_due_amount": lambda i, n: m.future_value(i, n, -1, due=True),
    "annuity_due_value": lambda i, n: m.present_value(i, n, -1, due=True),
    "instalment": lambda i, n: m.level_payment(i, n, -1),
    "sinking_fund": lambda i, n: m.level_payment(i, n, future=-1),
    "part_period_amount": lambda i, n: (1 + i) ** (1 / n),
    "nominal_rate": m.nominal_rate,
    "part_period_factor": lambda i, n: m.annuity_value(i, 1, 1 / n, frequency=n, at=1),
    "logarithm": lambda i, n: log10((1 + i) ** n),
    "simple_365": lambda i, n: m.Simple(i).growth(n / 365) - 1,
    "simple_360": lambda i, n: m.one_percent_interest(1, i, n),
}


@pytest.mark.parametrize("name", m.TABLES)
def test_tables_agree_with_the_functions(name):
    rates, periods = [-0.02, 0, 0.055], [1, 12]
    for row, n in zip(m.interest_table(name, rates, periods, places=10), periods, strict=True):
        expected = [ENTRIES[name](rate, n) for rate in rates]
        assert list(map(float, row)) == pytest.approx(expected, abs=5.1e-11)


def test_ties_round_up_or_are_cut():
    assert m.interest_table("amount", ["0.05"], [2], places=3) == ((Decimal("1.103"),),)
    cut = m.interest_table("amount", ["0.05"], [2], places=3, truncate=True)
    assert cut == ((Decimal("1.102"),),)
