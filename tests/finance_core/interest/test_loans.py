from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import product

import numpy as np
import numpy_financial as npf
import pytest

from finance_core import interest as m

RATES = ["-0.01", "0", "1e-12", "0.004", "0.3"]


@pytest.mark.parametrize("method", ["level", "equal_principal", "interest_only", "lump_sum"])
@pytest.mark.parametrize("rate", RATES)
def test_every_schedule_closes_to_the_unit(method, rate):
    for periods, deferred, paying, unit in product([1, 7, 60], [0, 3], [0, 1], ["0.01", "10"]):
        options = {"deferred": deferred, "interest_while_deferred": paying, "unit": unit}
        rows = m.loan_schedule(rate, periods, 12_340, method, **options)
        balance = 12_340
        for row in rows:
            assert abs(row.interest - balance * Decimal(rate)) <= Decimal(unit) / 2
            assert row.payment == row.interest + row.principal
            assert row.payment % Decimal(unit) == 0
            balance -= row.principal
            assert row.balance == balance >= 0
        assert balance == 0


def test_a_level_schedule_matches_numpy_financial():
    rows, numbers = m.loan_schedule("0.005", 120, 100_000, unit="1e-8"), np.arange(1, 121)
    principal = npf.ppmt(0.005, numbers, 120, -100_000)
    assert [float(row.principal) for row in rows] == pytest.approx(principal)
    assert m.principal_part(0.005, 120, 100_000, numbers) == pytest.approx(principal)
    balances = [float(row.balance) for row in rows]
    assert m.loan_balance(0.005, 120, 100_000, numbers) == pytest.approx(balances)
    assert m.loan_balance(0.21, 2, 100, 0.5) == pytest.approx(110)


def test_deferred_payments_cover_the_interest_added():
    rows = m.loan_schedule("0.1", 2, 1000, deferred=2)
    assert [str(row.payment) for row in rows] == ["0.00", "0.00", "697.19", "697.19"]


def test_a_half_cent_goes_up_whatever_the_context():
    with localcontext(prec=3):
        rows = m.loan_schedule(Fraction(1, 300), 1, "10001.50")
    assert rows[0].interest == Decimal("33.34")
    assert m.loan_schedule(Fraction(1, 300), 1, "1.50")[0].interest == Decimal("0.01")


def test_a_loan_is_never_overpaid():
    rows = m.loan_schedule(0, 10, 15, unit=1)
    assert [row.payment for row in rows] == [2] * 7 + [1]


def test_each_period_may_have_its_own_rate():
    assert [row.interest for row in m.amortise(["0.1", "0.2"], 100, [60, 0])] == [10, 10]


@pytest.mark.parametrize("fund_rate", RATES)
def test_a_sinking_fund_reaches_the_loan(fund_rate):
    rows = m.sinking_fund_schedule("0.05", fund_rate, 12, 9999)
    assert sum(row.deposit + row.fund_interest for row in rows) == rows[-1].fund == 9999
    outlay = m.sinking_fund_outlay(0.05, float(fund_rate), 12, 9999)
    assert float(rows[0].interest + rows[0].deposit) == pytest.approx(outlay, abs=0.01)
    assert m.sinking_fund_loan(0.05, float(fund_rate), [outlay] * 12) == pytest.approx(9999)


def test_a_shortfall_drawn_from_the_fund_gives_the_books_first_answer():
    found = m.sinking_fund_loan(0.12, 0.08, [100, 100, 1000, 1000], capitalise=False)
    assert found == pytest.approx(1507.47, abs=0.005)


@pytest.mark.parametrize(
    "call",
    [
        lambda: m.loan_schedule(0.1, 0, 100),
        lambda: m.loan_schedule(0.1, 2.5, 100),
        lambda: m.loan_schedule(-1, 2, 100),
        lambda: m.loan_schedule("x", 2, 100),
        lambda: m.loan_schedule(0.1, 2, "100.005"),
        lambda: m.loan_schedule(0.1, 2, 100, "other"),
        lambda: m.graduated_schedule(0.1, 100, [0, 0]),
        lambda: m.amortise([0.1], 100, [1, 1]),
        lambda: m.sinking_fund_schedule(0.1, 0.1, 5, 100, deposit_every=2),
    ],
)
def test_bad_terms_are_refused(call):
    with pytest.raises(m.InterestError):
        call()
