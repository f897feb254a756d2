from decimal import Decimal
from itertools import product

import pytest

from finance_core import interest as m


@pytest.mark.parametrize("part_period", ["simple", "compound"])
@pytest.mark.parametrize("rate", [-0.02, 0, 1e-12, 0.09])
def test_formulas_agree_with_a_passbook_kept_entry_by_entry(rate, part_period):
    for per_year, compounding, number in product([1, 2, 4, 12], [1, 2, 4], [1, 7, 24]):
        terms = {"per_year": per_year, "compounding": compounding, "part_period": part_period}
        years = number / per_year
        saved = m.passbook(rate, [1] * number + [0], unit="1e-14", **terms)[-1].balance
        assert m.instalment_savings_amount(rate, years, **terms) == pytest.approx(float(saved))
        principal = m.drawdown_principal(rate, years, **terms)
        left = m.passbook(rate, [principal] + [-1] * number, unit="1e-14", **terms)[-1].balance
        assert abs(left) < 1e-10


def test_the_printed_drawdown_ledger():
    # The book's clerk drops the cents from each product, and is a cent off until the last credit.
    rows = m.passbook("0.06", [1000] + ["-133.51"] * 8, per_year=4, closing=0)
    printed = [1000, 866.49, 760.97, 627.46, 514.77, 381.26, 261.19, 127.68, 0]
    assert [float(row.balance) for row in rows] == pytest.approx(printed, abs=0.021)
    assert sum(row.interest for row in rows) == Decimal("68.08")


@pytest.mark.parametrize(
    ("rate", "fees", "first_fee", "plan", "printed"),
    [
        (0.1, [250] * 8, 12, "a", 6.18),
        (0.09, [250] * 8, 8, "b", 9.78),
        (0.075, [250] * 8, 3, "c", 1414.77),
        (0.1, m.SCHOOL_FEES, 4, "b", 7.97),
        (0.08, m.SCHOOL_FEES[-14:], 0.5, "c", 2116.57),
    ],
)
def test_the_banks_education_table(rate, fees, first_fee, plan, printed):
    assert m.education_deposit(rate, fees, first_fee, plan) == pytest.approx(printed, abs=0.011)


@pytest.mark.parametrize("part_period", ["simple", "compound"])
@pytest.mark.parametrize("plan", "abc")
@pytest.mark.parametrize("months", [24, 27])
def test_an_education_plan_ends_empty(plan, part_period, months):
    deposit = m.education_deposit(0.1, [50, 80], months / 12, plan, part_period=part_period)
    deposits = m.education_deposit_count(plan, months / 12, 2)
    flows = [deposit * (month < deposits) for month in range(months + 7)]
    flows[months] -= 50
    flows[-1] -= 80
    assert abs(m.passbook(0.1, flows, part_period=part_period, unit="1e-12")[-1].balance) < 1e-9


def test_education_plans_broadcast():
    found = m.education_deposit([[0], [0.1]], [250] * 8, [18, 12], "a")
    assert found.round(2).tolist() == [[9.26, 13.89], [2.87, 6.18]]


def test_interest_only_under_both_conventions():
    assert m.interest_only_payment(0.06, 1200, part_period="simple") == pytest.approx(6)
    assert m.interest_only_payment(0.06, 1000, per_year=1) == pytest.approx(60.9)


def test_impossible_terms_are_refused():
    with pytest.raises(m.InterestError, match="crediting dates"):
        m.instalment_savings_amount(0.1, 1, per_year=3, part_period="simple")
    with pytest.raises(m.InterestError, match="no month"):
        m.education_deposit(0.1, [1], 0, "a")
